#include "skopos/algorithms/localisation/landmarks.hpp"

#include <gtest/gtest.h>

#include "algorithms/localisation/toy_robot.hpp"
#include "skopos/algorithms/localisation/cooperative.hpp"
#include "skopos/algorithms/localisation/monte_carlo.hpp"

namespace skopos::algorithms {
namespace {

using test::ToyRobot;

const Eigen::Vector3d kWheelSigmas = WheelSigmas(0.006, 0.23);
const std::vector<Landmark> kLandmarks = {
    {"a", {4, 0}}, {"b", {1, 3}}, {"c", {-3, 2.5}}, {"d", {-2, -4}}, {"e", {2.5, -2.5}}};

TEST(Sightings, DerivativesMatchDifferences) {
  Random random(1, "derivatives");
  for (int trial = 0; trial < 50; ++trial) {
    const PlanarPose pose{random.Normal(), random.Normal(), random.Uniform(-4, 4)};
    const Eigen::Vector2d point{random.Uniform(5, 8), random.Normal(0, 5)};
    const ExpectedSighting expected(pose, point);
    for (int axis = 0; axis < 3; ++axis) {
      const ExpectedSighting moved(pose + 1e-7 * Eigen::Vector3d::Unit(axis), point);
      const Eigen::Vector2d slope =
          expected.Residual({"", moved.range_m, moved.bearing_rad}) / 1e-7;
      EXPECT_LT((slope - expected.by_pose.col(axis)).norm(), 1e-5);
    }
  }
}

TEST(Displacement, PredictsWhatWrongWheelsDoToAPath) {
  ToyRobot robot{.random = Random(0, ""), .sizes = {0.999, 1.003, 0.998}, .roughness_m = 0};
  Displacement displacement;
  for (int step = 0; step < 200; ++step) {
    robot.Drive(0.01, step < 100 ? 0.015 : -0.005);
    displacement.Add(robot.ReadWheels());
  }
  Vector6d state;
  state << 0, 0, 0, 0.001, -0.002, 0.004 / 0.23;
  EXPECT_GT(robot.Error(displacement.step).norm(), 0.04);
  EXPECT_LT(robot.Error(displacement.End(state, Matrix6d::Zero())).norm(), 0.002);
}

using Make = decltype(&MakeLandmarkEkf);

class LandmarkFilters : public testing::TestWithParam<Make> {
 protected:
  // One landmark is seen at a time.
  static void Circle(ToyRobot& robot, LandmarkLocaliser& filter, int steps, bool has_names,
                     double range_scale = 1) {
    for (int step = 0; step < steps; ++step) {
      robot.Drive(0.03, 0.04);
      filter.Move(robot.ReadWheels());
      const Landmark& landmark = kLandmarks[robot.random.Below(5)];
      Sighting sighting = robot.Sight(landmark.position_m, has_names ? landmark.name : "");
      sighting.range_m *= range_scale;
      filter.See(sighting);
    }
  }
};

TEST_P(LandmarkFilters, FindAnUnknownStartWithAnHonestCovarianceAndRecoverFromAKidnap) {
  constexpr int kRuns = 40;
  double nees = 0;
  for (int seed = 0; seed < kRuns; ++seed) {
    ToyRobot robot{Random(seed, "kidnap")};
    robot.DrawSizes(0.006);
    const double range_scale = robot.random.Normal(1, 0.02);
    const auto filter = GetParam()({}, kLandmarks, {.wheel_sigmas = kWheelSigmas});
    EXPECT_FALSE(filter->Estimate());
    for (int place = 0; place < 2; ++place) {
      robot.pose = {robot.random.Uniform(-1, 1), robot.random.Uniform(-1, 1),
                    robot.random.Uniform(-3, 3)};
      Circle(robot, *filter, 120, seed % 2 == 0, range_scale);
      ASSERT_TRUE(filter->Estimate()) << seed;
      EXPECT_LT(robot.Error(*filter->Estimate()).norm(), 0.1) << seed;
      nees += robot.Nees(*filter->Estimate()) / (2 * kRuns);
    }
  }
  EXPECT_NEAR(nees, 3, 0.9);
}

TEST_P(LandmarkFilters, ClaimNoPoseFromOneLandmark) {
  ToyRobot robot{Random(1, "one")};
  const auto filter = GetParam()({}, kLandmarks, {.wheel_sigmas = kWheelSigmas});
  for (int step = 0; step < 1000; ++step) {
    robot.Drive(0.01, 0.02);
    filter->Move(robot.ReadWheels());
    filter->See(robot.Sight(kLandmarks[0].position_m, "a"));
    ASSERT_FALSE(filter->Estimate()) << step;
  }
}

TEST_P(LandmarkFilters, KeepThePoseThroughAWrongName) {
  ToyRobot robot{Random(1, "wrong")};
  const auto filter = GetParam()({}, kLandmarks, {UncertainPose(), kWheelSigmas});
  Circle(robot, *filter, 20, true);
  const PlanarPose before = filter->Estimate()->mean;
  EXPECT_FALSE(filter->See(robot.Sight(kLandmarks[0].position_m, "c")));
  EXPECT_TRUE(filter->Estimate()->mean.isApprox(before));
}

INSTANTIATE_TEST_SUITE_P(, LandmarkFilters, testing::Values(&MakeLandmarkEkf, &MakeMultiHypothesis),
                         [](const auto& use) {
                           return use.index == 0 ? "Ekf" : "MultiHypothesis";
                         });

TEST(MultiHypothesis, KeepsBothEndsOfASymmetricRoomUntilSomethingTellsThemApart) {
  const std::vector<Landmark> landmarks = {
      {"a", {3, 1}}, {"b", {3, -1}}, {"c", {-3, 1}}, {"d", {-3, -1}}, {"odd", {0, 4}}};
  ToyRobot robot{Random(1, "symmetric"), {1, 0.5, 0.3}};
  const auto filter = MakeMultiHypothesis({}, landmarks, {.wheel_sigmas = kWheelSigmas});
  for (int look = 0; look < 40; ++look) filter->See(robot.Sight(landmarks[look % 4].position_m));
  EXPECT_FALSE(filter->Estimate());
  double on_the_right = 0;
  for (const auto& [pose, weight] : filter->Hypotheses()) {
    on_the_right += pose.mean.x() > 0 ? weight : 0;
  }
  EXPECT_NEAR(on_the_right, 0.5, 0.01);

  filter->See(robot.Sight(landmarks[4].position_m));
  ASSERT_TRUE(filter->Estimate());
  EXPECT_LT(robot.Error(*filter->Estimate()).norm(), 0.06);
}

// An L-shaped room, as a polygon of its walls' faces.
const std::vector<Eigen::Vector2d> kCorners = {{-3, -2}, {4, -2}, {4, 1}, {2, 1}, {2, 3}, {-3, 3}};

std::vector<Eigen::Vector2d> ScanRoom(ToyRobot& robot) {
  std::vector<Eigen::Vector2d> points_m;
  for (std::size_t i = 0; i < kCorners.size(); ++i) {
    const Eigen::Vector2d side = kCorners[(i + 1) % kCorners.size()] - kCorners[i];
    for (int beam = 0; beam < 5 * side.norm(); ++beam) {
      const Eigen::Vector2d point_m = kCorners[i] + robot.random.Uniform() * side;
      const double clutter = robot.random.Uniform() < 0.15 ? 0.6 : 1;
      points_m.emplace_back(Eigen::Rotation2Dd(-robot.pose.z()) * (point_m - robot.pose.head<2>()) *
                            clutter);
    }
  }
  return points_m;
}

TEST(MonteCarlo, FindsAnUnknownStartAndRecoversByScansOrByNamelessSightings) {
  Map map{.landmarks = kLandmarks};
  for (std::size_t i = 0; i < kCorners.size(); ++i) {
    map.walls.push_back({kCorners[i], kCorners[(i + 1) % kCorners.size()], 0.005});
  }
  for (int seed = 0; seed < 6; ++seed) {
    ToyRobot robot{Random(seed, "particles")};
    MonteCarloLocaliser filter({}, map, {.wheel_sigmas = kWheelSigmas}, Random(seed, "filter"));
    for (int place = 0; place < 2; ++place) {
      robot.pose = {robot.random.Uniform(-1, 1), robot.random.Uniform(-1, 1),
                    robot.random.Uniform(-3, 3)};
      for (int step = 0; step < 40; ++step) {
        robot.Drive(0.02, 0.04);
        filter.Move(robot.ReadWheels());
        const std::vector<Sighting> seen = {robot.Sight(kLandmarks[step % 5].position_m),
                                            robot.Sight(kLandmarks[(step + 1) % 5].position_m)};
        EXPECT_TRUE(seed % 2 == 0 ? filter.See(seen) : filter.See(ScanRoom(robot)));
      }
      ASSERT_TRUE(filter.Estimate()) << seed;
      EXPECT_LT(robot.Error(*filter.Estimate()).norm(), 0.1) << seed;
    }
  }
}

RobotPrior OnTheXAxis(double x_m, double variance) {
  return {UncertainPose{{x_m, 0, 0}, Eigen::Vector3d(variance, 0, 0).asDiagonal()}};
}

TEST(Cooperative, RepeatedSightingsNeverBeatWhatThePairKnewTogether) {
  const std::array team = {OnTheXAxis(0, 4), OnTheXAxis(10, 1)};
  CooperativeEkf filter({.range_sigma_m = 1}, kGate2, team);
  filter.SeeRobot(0, 1, {"", 10, 0});
  EXPECT_NEAR(filter.Estimate(0).covariance(0, 0), 4.0 / 3, 1e-9);
  EXPECT_NEAR(filter.Estimate(1).covariance(0, 0), 5.0 / 6, 1e-9);
  filter.SeeRobot(0, 1, {"", 10, 0});
  EXPECT_NEAR(filter.Estimate(0).covariance(0, 0), 1.091, 1e-3);
  for (int look = 0; look < 1000; ++look) filter.SeeRobot(0, 1, {"", 10, 0});
  EXPECT_NEAR(filter.Estimate(0).covariance(0, 0), 0.8, 1e-3);
}

TEST(Cooperative, ALandmarkSeenByOneCorrectsABystander) {
  const std::array team = {OnTheXAxis(0, 1), OnTheXAxis(3, 1), OnTheXAxis(6, 1)};
  CooperativeEkf filter({.range_sigma_m = 0.001}, kGate2, team);
  filter.SeeRobot(0, 1, {"", 3, 0});
  filter.SeeRobot(1, 2, {"", 3, 0});
  filter.SeePoint(0, {10, 0}, {"", 9.5, 0});
  EXPECT_NEAR(filter.Estimate(2).mean.x(), 6.5, 1e-3);
  EXPECT_FALSE(filter.SeeRobot(1, 1, {"", 3, 0}));
}

TEST(Cooperative, TheOthersPlaceARobotThatWasPushed) {
  std::vector<ToyRobot> robots;
  std::vector<RobotPrior> team;
  for (const PlanarPose& start : {PlanarPose(0, 0, 0), PlanarPose(3, 1, 2), PlanarPose(1, 3, -1)}) {
    robots.push_back({Random(robots.size(), "pushed"), start});
    team.push_back({UncertainPose{start}});
  }
  CooperativeEkf filter({}, kGate2, team);
  robots[1].pose += PlanarPose(0.4, -0.3, 0.4);
  for (int look = 0; look < 180; ++look) {
    const int observer = look % 3;
    const int seen = (observer + 1 + look / 3 % 2) % 3;
    filter.SeeRobot(observer, seen, robots[observer].Sight(robots[seen].pose.head<2>()));
  }
  for (int i = 0; i < 3; ++i) EXPECT_LT(robots[i].Error(filter.Estimate(i)).norm(), 0.05) << i;
}

}  // namespace
}  // namespace skopos::algorithms
