#include "skopos/algorithms/odometry/kinematics.hpp"

#include <numbers>

#include "skopos/algorithms/odometry/odometer.hpp"
#include "support/fake_context.hpp"
#include "support/matchers.hpp"

namespace skopos::algorithms {
namespace {

using std::numbers::pi;
using test::Refusal;
using test::VectorNear;
using testing::HasSubstr;

// A tick is a millimetre.
constexpr WheelGeometry kWheels = {0.2, 1 / pi, 1 / pi, 1000};

PlanarPose AnyPose(Random& random) {
  return {random.Uniform(-2, 2), random.Uniform(-2, 2), random.Uniform(-3, 3)};
}

TEST(Kinematics, PivotsAboutTheStoppedWheel) {
  const Motion motion = MotionBetween(WheelTicks{}, {0, 100 * pi}, kWheels, {});
  EXPECT_THAT(motion.step.mean, VectorNear(PlanarPose(0.1, 0.1, pi / 2), 1e-12));
}

TEST(Kinematics, ComposesAsTransformsDoAndHasTheSlopesOfDifferences) {
  Random random(1, "poses");
  constexpr double kStep = 1e-7;
  for (int trial = 0; trial < 100; ++trial) {
    const PlanarPose a = AnyPose(random);
    const PlanarPose b = AnyPose(random);
    const Pose product = MakePlanarPose(a.x(), a.y(), a.z()) * MakePlanarPose(b.x(), b.y(), b.z());
    EXPECT_THAT(Compose(a, b), VectorNear(ToPlanar(product), 1e-12));
    EXPECT_THAT(Between(a, Compose(a, b)), VectorNear(b, 1e-12));

    const CompositionJacobians slopes = DifferentiateCompose(a, b);
    const PlanarPose nudge = kStep * AnyPose(random);
    EXPECT_LT((Compose(a + nudge, b) - Compose(a, b) - slopes.by_pose * nudge).norm(), 1e-11);
    EXPECT_LT((Compose(a, b + nudge) - Compose(a, b) - slopes.by_motion * nudge).norm(), 1e-11);

    const double turn_rad = trial % 2 == 0 ? b.z() : 0;
    const PlanarPose change =
        ArcEnd(b.x() + nudge.x(), turn_rad + nudge.y()) - ArcEnd(b.x(), turn_rad);
    EXPECT_LT((change - DifferentiateArcEnd(b.x(), turn_rad) * nudge.head<2>()).norm(), 1e-11);
  }
}

TEST(DeadReckoning, SpreadsAlongAStraightLineAsTheoryHasItAtAnyRate) {
  for (const int steps : {100, 2000}) {
    UncertainPose pose;
    const double ticks = 10'000.0 / steps;
    const Motion motion = MotionBetween(WheelTicks{}, {ticks, ticks}, kWheels, {1e-6, 0});
    for (int step = 0; step < steps; ++step) pose = pose.Then(motion.step);
    EXPECT_NEAR(std::sqrt(pose.covariance(2, 2)), std::sqrt(2 * 1e-6 * 10) / 0.2, 1e-9);
    EXPECT_NEAR(std::sqrt(pose.covariance(1, 1)), std::sqrt(2 * 1e-6 * 1000 / 3) / 0.2, 1e-5);
    EXPECT_EQ((*pose.ToRobotPose().covariance)(1, 5), pose.covariance(1, 2));
  }
}

TEST(DeadReckoning, ItsCovarianceOnACurveIsThatOfNoisyWheels) {
  constexpr int kTrials = 400;
  constexpr int kSteps = 40;
  const MotionNoise noise{1e-6, 0};
  UncertainPose expected;
  for (int step = 0; step < kSteps; ++step) {
    expected = expected.Then(MotionBetween(WheelTicks{}, {40, 50}, kWheels, noise).step);
  }
  Random random(1, "wheels");
  double nees = 0;
  for (int trial = 0; trial < kTrials; ++trial) {
    PlanarPose pose = PlanarPose::Zero();
    for (int step = 0; step < kSteps; ++step) {
      const WheelTicks ticks{random.Normal(40, std::sqrt(0.04)),
                             random.Normal(50, std::sqrt(0.05))};
      pose = Compose(pose, MotionBetween(WheelTicks{}, ticks, kWheels, noise).step.mean);
    }
    const PlanarPose error = pose - expected.mean;
    nees += error.dot(expected.covariance.inverse() * error) / kTrials;
  }
  EXPECT_NEAR(nees, 3, 0.35);
}

TEST(Kinematics, ReadyMadeOdometryGivesTheMotionOfItsTicks) {
  const Motion rolled = MotionBetween(WheelTicks{}, {-300, -120}, kWheels, {});
  const PlanarPose step = rolled.step.mean;
  const Pose start = MakePlanarPose(3, -1, 2.9);
  const Motion told = MotionBetween(
      Odometry{start}, Odometry{start * MakePlanarPose(step.x(), step.y(), step.z())}, 0.2, {});
  EXPECT_NEAR(told.forward_m, -0.21, 1e-12);
  EXPECT_THAT(told.step.covariance, VectorNear(rolled.step.covariance, 1e-15));
}

TEST(Odometer, StartsAnewWithEachLegAndPassesOverWhatIsNoNumber) {
  Odometer odometer({"robot", kWheels, {std::string(WheelTicks::kTypeName)}}, {});
  test::FakeContext context;
  const auto read = [&](double time_s, auto sample, const char* base = "robot") {
    context.BeginStep(FromSeconds(time_s));
    context.Publish(std::move(sample), base);
    return odometer.Read(context);
  };
  EXPECT_EQ(read(0, WheelTicks{500, 500}).motion.value().forward_m, 0);
  EXPECT_FALSE(read(1, WheelTicks{0, 0}, "other").motion);
  EXPECT_FALSE(read(1, WheelTicks{NAN, 550}).motion);
  const Motion motion = read(2, WheelTicks{600, 600}).motion.value();
  EXPECT_NEAR(motion.forward_m, 0.1, 1e-12);
  EXPECT_EQ(motion.duration_s, 2);

  EXPECT_TRUE(read(0, LegStart{"next", WheelGeometry{0.2, 2 / pi, 2 / pi, 1000}}).starts_leg);
  EXPECT_EQ(read(0, WheelTicks{0, 0}).motion.value().forward_m, 0);
  EXPECT_NEAR(read(1, WheelTicks{100, 100}).motion.value().forward_m, 0.2, 1e-12);
}

TEST(Odometer, NamesWhatItLacks) {
  EXPECT_THAT(Refusal([] { Odometer({.name = "mute"}, {}); }),
              HasSubstr("'mute' gives no odometry"));
  EXPECT_THAT(Refusal([] { ChooseBase({.bases = {{"robot"}}}, "robt"); }), HasSubstr("'robot'"));
}

}  // namespace
}  // namespace skopos::algorithms
