#include "skopos/algorithms/localisation/fusion.hpp"

#include <gtest/gtest.h>

#include "algorithms/localisation/toy_robot.hpp"
#include "skopos/algorithms/localisation/goel.hpp"

namespace skopos::algorithms {
namespace {

using std::chrono::milliseconds;
using std::numbers::pi;
using test::ToyRobot;

const RobotPrior kPrior{UncertainPose(), WheelSigmas(0.006, 0.23)};

// Steps of 5 ms. The wheels are read at every fourth, and the gyro at every `gyro_steps`.
struct Trial {
  explicit Trial(int seed, int steps_per_gyro = 4, const FusionOptions& options = {})
      : robot{Random(seed, "fusion")},
        filter(options, kPrior, 0.23, ToyRobot::kTickM),
        gyro_steps(steps_per_gyro) {}

  // The speeds rise and fall smoothly.
  void Go(double forward_m, double turn_rad, double duration_s, double left_slip = 0) {
    const int steps = static_cast<int>(duration_s * 200);
    for (int i = 0; i < steps; ++i, ++step) {
      const Time time = milliseconds(5 * step);
      const double share = (1 - std::cos(2 * pi * (i + 0.5) / steps)) / steps;
      robot.Drive(forward_m * share, turn_rad * share);
      robot.rolled_m[0] += left_slip * forward_m * share;
      if (step % gyro_steps == 0) {
        const double rate =
            (robot.pose.z() - std::exchange(gyro_rad, robot.pose.z())) * 200 / gyro_steps;
        gyro.rad_per_s.z() = robot.random.Normal(gyro_scale * rate + gyro_bias, 0.005);
      }
      if (is_gyro_first && step % gyro_steps == 0) filter.See(time, gyro);
      if (step % 4 == 0) filter.Move(time, robot.ReadWheels(0.02));
      if (!is_gyro_first && step % gyro_steps == 0) filter.See(time, gyro);
      if (has_compass && step % 200 == 0) {
        filter.See(time, Heading{robot.random.Normal(robot.pose.z(), 0.02), 0.02});
      }
    }
  }

  ToyRobot robot;
  FusionEkf filter;
  int gyro_steps;
  int step = 0;
  GyroRate gyro;
  double gyro_rad = 0;
  double gyro_scale = 1;
  double gyro_bias = 0;
  bool is_gyro_first = false;
  bool has_compass = false;
};

TEST(Fusion, HasAnHonestCovarianceAtAnyRateOfTheGyro) {
  for (const int gyro_steps : {1, 3, 4, 10}) {
    constexpr int kRuns = 20;
    double nees = 0;
    for (int seed = 0; seed < kRuns; ++seed) {
      Trial trial(100 * gyro_steps + seed, gyro_steps);
      trial.robot.DrawSizes(0.006);
      trial.gyro_scale = trial.robot.random.Normal(1, 0.006);
      trial.gyro_bias = trial.robot.random.Normal(0, 0.02);
      trial.Go(0, 0, 2);
      trial.Go(2, 0, 7);
      trial.Go(1, pi, 7);
      EXPECT_NEAR(trial.filter.gyro_bias_rad_per_s(), trial.gyro_bias, 0.003);
      nees += trial.robot.Nees(trial.filter.Estimate()) / kRuns;
    }
    EXPECT_GT(nees, 1.5) << gyro_steps;  // Chi-square's 99.9 % band for 20 runs.
    EXPECT_LT(nees, 5.1) << gyro_steps;
  }
}

TEST(Fusion, SeesThroughASlippingWheelWhicheverSensorIsReadFirst) {
  for (const bool is_gyro_first : {false, true}) {
    Trial trial(1);
    trial.is_gyro_first = is_gyro_first;
    trial.Go(0, 0, 3);
    trial.Go(1, 0, 4);
    trial.Go(0.5, 0, 1.5, 0.4);  // By the wheels alone, this is 0.1 m too far and 0.87 rad off.
    trial.Go(1, 0, 4);
    const Eigen::Vector3d error = trial.robot.Error(trial.filter.Estimate());
    EXPECT_LT(std::abs(error.x()), 0.02) << is_gyro_first;
    EXPECT_LT(std::abs(error.z()), 0.04) << is_gyro_first;
    EXPECT_GT(trial.filter.slips(), 30);
  }
}

TEST(Fusion, ACompassBoundsTheHeadingButNotThePosition) {
  Trial blind(2, 4, {.jerk_noise = {20, 200}});
  Trial helped = blind;
  helped.has_compass = true;
  const auto sigmas = [](Trial& trial) {
    trial.Go(12, 0, 60);
    return trial.filter.Estimate().covariance.diagonal().cwiseSqrt().eval();
  };
  const Eigen::Vector3d blind_early = sigmas(blind);
  const Eigen::Vector3d helped_early = sigmas(helped);
  const Eigen::Vector3d helped_late = sigmas(helped);
  EXPECT_GT(sigmas(blind).z(), 1.3 * blind_early.z());
  EXPECT_LT(helped_late.z(), helped_early.z());
  EXPECT_GT(helped_late.y(), helped_early.y());
}

TEST(Fusion, PassesOverOneWildFixAndFollowsMany) {
  FusionEkf filter({}, kPrior, 0.23, 1e-4);
  filter.Move(Time(), {});
  const PositionFix far{{500'000, 4'000'000, 0}, 0.5};
  EXPECT_FALSE(filter.See(milliseconds(1), far));
  EXPECT_LT(filter.Estimate().mean.norm(), 1e-6);
  for (int i = 2; i < 8; ++i) filter.See(milliseconds(i), far);
  EXPECT_NEAR(filter.Estimate().mean.y(), 4'000'000, 1e-6);
}

TEST(Fusion, WithoutAStartTakesTheFirstHeadingAndFix) {
  FusionEkf filter({}, {}, 0.23, 1e-4);
  filter.See(Time(), Heading{3});
  filter.See(Time(), PositionFix{{40, -7, 0}});
  EXPECT_TRUE(filter.Estimate().mean.isApprox(Eigen::Vector3d(40, -7, 3)));
  EXPECT_NEAR(filter.Estimate().covariance(0, 0), 0.64, 1e-12);
}

TEST(Fusion, OwnsUpToNotKnowingThePathDuringAGap) {
  Trial trial(3);
  trial.Go(1, 0, 4);
  for (int i = 0; i < 100; ++i) trial.robot.Drive(0.02, 0.01);
  trial.filter.Move(std::chrono::seconds(14), trial.robot.ReadWheels(10));
  EXPECT_LT(std::abs(trial.robot.Error(trial.filter.Estimate()).z()), 0.05);
  EXPECT_LT(trial.robot.Nees(trial.filter.Estimate()), 11.3);
}

// A square of 5 m with no noise, on a robot whose wheels count turns 1.25 times too large.
double EndErrorPercent(GoelOptions::Estimator estimator) {
  ToyRobot robot{.random = Random(0, ""), .sizes = {1, 1, 1.25}, .roughness_m = 0};
  GoelEstimator goel({.estimator = estimator, .skid = 1.2}, kPrior, 0.23);
  Time time{};
  for (int step = 0; step < 4 * 125 + 2; ++step, time += milliseconds(100)) {
    const bool is_driving = step < 4 * 125;
    const double turn_rad = is_driving && step % 125 >= 100 ? pi / 50 : 0;
    robot.Drive(is_driving && turn_rad == 0 ? 0.05 : 0, turn_rad);
    goel.Move(time, robot.ReadWheels(0.1));
    goel.See(time, GyroRate{{0, 0, turn_rad / 0.1}});
  }
  return 100 * robot.Error(goel.Estimate()).head<2>().norm() / 20;
}

TEST(Goel, EachEstimatorEndsWhereGeometryPutsIt) {
  // Four sides, each turned by a from the last, end 5 |sin(2a) / sin(a / 2)| from their start.
  const auto percent = [](double a) { return 25 * std::abs(std::sin(2 * a) / std::sin(a / 2)); };
  EXPECT_NEAR(EndErrorPercent(GoelOptions::Estimator::kRaw), percent(1.25 * pi / 2), 0.05);
  EXPECT_NEAR(EndErrorPercent(GoelOptions::Estimator::kCalibrated), percent(1.25 / 1.2 * pi / 2),
              0.05);
  EXPECT_LT(EndErrorPercent(GoelOptions::Estimator::kKalman), 0.1);
}

TEST(Goel, SwitchesToAFixOnlyAfterFiveSigmasOfTravelAndKeepsItsHeading) {
  ToyRobot robot{.random = Random(0, ""), .roughness_m = 0};
  GoelEstimator goel({}, kPrior, 0.23);
  for (int step = 1; step <= 14; ++step) {
    robot.Drive(0.3, 0);
    goel.Move(std::chrono::seconds(step), robot.ReadWheels(1));
    goel.See(PositionFix{{robot.pose.x(), 1, 0}, 0.8});
    EXPECT_NEAR(goel.Estimate().mean.y(), step < 14 ? 0 : 1, 1e-9) << step;
  }
  EXPECT_EQ(goel.switches(), 1);
  EXPECT_EQ(goel.Estimate().mean.z(), 0);
}

}  // namespace
}  // namespace skopos::algorithms
