#include "skopos/algorithms/driving/route.hpp"

#include <deque>
#include <numbers>

#include "driving/driver.hpp"
#include "support/fake_context.hpp"
#include "support/matchers.hpp"

namespace skopos::algorithms {
namespace {

using std::numbers::pi;
using test::VectorNear;
using testing::HasSubstr;
using State = RouteFollower::State;

// A base that obeys late, and not quite.
struct Cart {
  static constexpr double kStepS = 0.02;

  PlanarPose pose = PlanarPose::Zero();
  double turn_gain = 0.9;
  std::deque<Drive> underway = std::deque<Drive>(8);
  double time_s = 0;
  double distance_m = 0;
  double turn_rad = 0;
  Eigen::AlignedBox2d visited;

  State Follow(RouteFollower& route, double until_s = 600) {
    for (; route.state() == State::kDriving && time_s < until_s; time_s += kStepS) {
      underway.push_back(route.Steer(pose, FromSeconds(time_s)));
      const Drive drive = underway.front();
      underway.pop_front();
      EXPECT_LE(std::abs(drive.forward_m_per_s), DrivingOptions().speed_m_per_s + 1e-12);
      EXPECT_LE(std::abs(drive.turn_rad_per_s), DrivingOptions().turn_rad_per_s + 1e-12);
      const double forward_m = drive.forward_m_per_s * kStepS;
      const double step_rad = turn_gain * drive.turn_rad_per_s * kStepS + 0.02 * forward_m;
      pose = Compose(pose, ArcEnd(forward_m, step_rad));
      distance_m += std::abs(forward_m);
      turn_rad += step_rad;
      visited.extend(pose.head<2>());
    }
    return route.state();
  }
};

TEST(Route, ClosesSquaresAndCirclesBothWays) {
  for (const bool clockwise : {false, true}) {
    const double side = clockwise ? -1 : 1;
    Cart cart;
    RouteFollower square({{.square_m = 1, .clockwise = clockwise}}, {}, 2);
    EXPECT_EQ(cart.Follow(square), State::kArrived);
    EXPECT_THAT(cart.pose, VectorNear(PlanarPose::Zero(), 0.02));
    EXPECT_NEAR(cart.distance_m, 8, 0.1);
    EXPECT_NEAR(cart.turn_rad, side * 4 * pi, 0.02);
    EXPECT_THAT(cart.visited.center(), VectorNear(Eigen::Vector2d(0.5, side * 0.5), 0.01));

    cart = {};
    RouteFollower circle({{.circle_m = 1, .clockwise = clockwise}}, {});
    EXPECT_EQ(cart.Follow(circle), State::kArrived);
    EXPECT_THAT(cart.pose, VectorNear(PlanarPose::Zero(), 0.03));
    EXPECT_THAT(cart.visited.center(), VectorNear(Eigen::Vector2d(0, side), 0.02));
  }
}

TEST(Route, BacksUpWaitsAndSpinsMoreThanOnce) {
  Cart cart;
  RouteFollower route({{.straight_m = -1}, {.wait_s = 30}, {.turn_deg = -450}}, {});
  EXPECT_EQ(cart.Follow(route), State::kArrived);
  EXPECT_THAT(cart.pose, VectorNear(PlanarPose(-1, 0, -pi / 2), 0.02));
  EXPECT_NEAR(cart.turn_rad, -2.5 * pi, 0.02);
  EXPECT_GT(cart.time_s, 30 + 1 / 0.3 + 2.5 * pi / 0.8);
}

TEST(Route, ReachesAWaypointFromAnywhereEvenIfItsEstimateLeaps) {
  Random random(1, "starts");
  const auto anywhere = [&] {
    return PlanarPose{random.Uniform(-4, 4), random.Uniform(-4, 4), random.Uniform(-pi, pi)};
  };
  for (int trial = 0; trial < 20; ++trial) {
    Cart cart{.pose = anywhere()};
    RouteFollower route({{.to_m = Eigen::Vector2d(6, 1)}, {.face_deg = 90}}, {});
    cart.Follow(route, 6);
    cart.pose = anywhere();
    EXPECT_EQ(cart.Follow(route), State::kArrived);
    EXPECT_THAT(cart.pose, VectorNear(PlanarPose(6, 1, pi / 2), 0.02));
  }
}

TEST(Route, GivesUpWhenTheBaseTurnsTheWrongWay) {
  Cart cart{.turn_gain = -1};
  RouteFollower route({{.turn_deg = 90}}, {});
  EXPECT_EQ(cart.Follow(route), State::kStuck);
  EXPECT_LT(cart.time_s, 6);
  EXPECT_EQ(cart.underway.back().turn_rad_per_s, 0);
}

TEST(Route, APauseIsNoLackOfProgress) {
  RouteFollower route({{.straight_m = 1}}, {});
  route.Steer(PlanarPose::Zero(), Time());
  EXPECT_GT(route.Steer(PlanarPose::Zero(), FromSeconds(60)).forward_m_per_s, 0);
}

TEST(Route, AStepIsOneThing) {
  RouteStep step;
  EXPECT_THAT(
      test::Refusal([&] { ReadOptions(Setting::Parse("{square: 1, wait: 2}", "t"), step); }),
      HasSubstr("one of"));
}

class DriverTest : public testing::Test {
 protected:
  DriverTest() { driver.Start({{.straight_m = 5}}); }

  double SpeedAt(double time_s, const std::optional<PlanarPose>& pose = PlanarPose::Zero()) {
    context.BeginStep(FromSeconds(time_s));
    driver.Step(context, pose);
    return std::get<Drive>(context.commands().back().action).forward_m_per_s;
  }

  test::FakeContext context;
  Driver driver{"robot", {}};
};

TEST_F(DriverTest, StandsWhileNoPoseComes) {
  EXPECT_GT(SpeedAt(0), 0);
  EXPECT_GT(SpeedAt(0.5, std::nullopt), 0);
  EXPECT_EQ(SpeedAt(1.5, std::nullopt), 0);
  EXPECT_GT(SpeedAt(2), 0);
  EXPECT_FALSE(context.ended());
}

TEST_F(DriverTest, StopsForGoodAtItsOwnBumper) {
  context.Publish(Bump{.centre = true}, "other");
  EXPECT_GT(SpeedAt(0), 0);
  context.Publish(Bump{.left = true}, "robot");
  EXPECT_EQ(SpeedAt(0.1), 0);
  EXPECT_TRUE(context.ended());
  EXPECT_THAT(context.All<Event>().back()->message, HasSubstr("bumper"));
  context.Publish(Bump{}, "robot");
  EXPECT_EQ(SpeedAt(0.2), 0);
}

TEST_F(DriverTest, StopsAtAnEdge) {
  context.Publish(BaseStatus{.cliff = true}, "robot");
  EXPECT_EQ(SpeedAt(0), 0);
  EXPECT_TRUE(context.ended());
}

}  // namespace
}  // namespace skopos::algorithms
