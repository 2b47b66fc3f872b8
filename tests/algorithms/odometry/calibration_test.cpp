#include <numbers>

#include "odometry/wheel_sizes.hpp"
#include "skopos/algorithms/odometry/least_squares.hpp"
#include "skopos/algorithms/odometry/online_calibrator.hpp"
#include "skopos/algorithms/odometry/umbmark.hpp"
#include "support/matchers.hpp"

namespace skopos::algorithms {
namespace {

using std::numbers::pi;
using test::Refusal;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Optional;
using Course = EndOffset::Course;

constexpr WheelGeometry kNominal = {0.2, 0.084, 0.084, 3000};
constexpr WheelGeometry kTrue = {0.203, 0.0835, 0.0846, 3000};

// A base that is driven by its nominal sizes and moves by its true ones.
struct Robot {
  WheelGeometry wheels = kTrue;
  double wheel_variance_m = 0;
  double fix_sigma = 0;
  GyroCalibration gyro{1.02, 0.003};
  Pose base_from_marker = Pose::Identity();
  Random random{1, "robot"};

  Pose pose = Pose::Identity();
  Time time{};
  Eigen::Vector2d turns = Eigen::Vector2d::Zero();
  double gyro_rad = 0;
  MeasuredRun run;

  Robot& Go(double forward_m, double turn_rad) {
    const int steps = static_cast<int>(std::abs(forward_m) / 0.02 + std::abs(turn_rad) / 0.1) + 1;
    const double turning_m = turn_rad * kNominal.wheel_separation_m / 2;
    const Eigen::Vector2d step = Eigen::Vector2d(forward_m - turning_m, forward_m + turning_m) /
                                 (pi * kNominal.left_wheel_diameter_m * steps);
    if (run.wheels.empty()) Log();
    for (int i = 0; i < steps; ++i) {
      const double left_m = Roll(pi * wheels.left_wheel_diameter_m * step[0]);
      const double right_m = Roll(pi * wheels.right_wheel_diameter_m * step[1]);
      const double half_rad = (right_m - left_m) / wheels.wheel_separation_m / 2;
      pose = pose * MakePlanarPose(0, 0, half_rad) *
             MakePlanarPose((left_m + right_m) / 2, 0, half_rad);
      time += std::chrono::milliseconds(100);
      turns += step;
      gyro_rad += gyro.scale * 2 * half_rad + gyro.bias_rad_per_s * 0.1;
      Log();
    }
    return *this;
  }

  Robot& Square(double side_m, double way) {
    for (int side = 0; side < 4; ++side) Go(side_m, 0).Go(0, way * pi / 2);
    return *this;
  }

  Robot& Tour() { return Square(1.5, 1).Square(1.5, -1).Go(4, 8).Go(4, -8); }

  double Roll(double m) { return random.Normal(m, std::sqrt(wheel_variance_m * std::abs(m))); }

  void Log() {
    const PlanarPose noise{random.Normal(), random.Normal(), random.Normal()};
    run.wheels.push_back({time, turns});
    run.fixes.push_back(
        {time, ToPlanar(pose * base_from_marker) + fix_sigma * noise, fix_sigma, fix_sigma});
    run.gyro.push_back({time, gyro_rad});
  }
};

LeastSquaresResult Fit(const MeasuredRun& run, const LeastSquaresOptions& options = {}) {
  return CalibrateByLeastSquares({&run, 1}, kNominal, options);
}

// The means of a set of the OptiOdom runs (Sousa et al. 2022).
std::vector<EndOffset> PublishedOffsets() {
  return {{Course::kClockwise, false, 1.7, {-0.01532, -0.01692}, 0.05331},
          {Course::kCounterClockwise, false, 1.7, {-0.06715, 0.07989}, -0.10138}};
}

TEST(Umbmark, GivesThePublishedSizesByEachMethod) {
  const auto expect = [](UmbmarkMethod method, double separation_mm, double right_mm) {
    const WheelGeometry wheels = CorrectBySquares(kNominal, PublishedOffsets(), method);
    EXPECT_NEAR(1000 * wheels.wheel_separation_m, separation_mm, 0.002);
    EXPECT_NEAR(1000 * wheels.right_wheel_diameter_m, right_mm, 0.002);
    EXPECT_NEAR(wheels.left_wheel_diameter_m + wheels.right_wheel_diameter_m, 0.168, 1e-12);
  };
  expect(UmbmarkMethod::kX, 201.556, 83.962);
  expect(UmbmarkMethod::kY, 201.829, 83.954);
  expect(UmbmarkMethod::kJungChung, 202.420, 83.970);
  EXPECT_NEAR(SystematicError(PublishedOffsets()), 0.1044, 1e-4);
}

TEST(Umbmark, EachMethodUndoesSmallErrors) {
  const WheelGeometry truth = {0.2004, 0.08399, 0.08401};
  std::vector<EndOffset> offsets;
  for (const auto& [course, way] :
       {std::pair{Course::kClockwise, -1}, {Course::kCounterClockwise, 1}}) {
    const PlanarPose end = ToPlanar(Robot{truth}.Square(4, way).pose);
    offsets.push_back({course, false, 4, end.head<2>(), end.z()});
  }
  for (const auto method : {UmbmarkMethod::kX, UmbmarkMethod::kY, UmbmarkMethod::kJungChung}) {
    const WheelGeometry found = CorrectBySquares(kNominal, offsets, method);
    EXPECT_NEAR(found.wheel_separation_m, 0.2004, 4e-5);
    EXPECT_NEAR(found.right_wheel_diameter_m, 0.08401, 1e-6);
  }
}

TEST(Umbmark, AStraightRunGivesTheScaleAndBumpsOnlyAScore) {
  std::vector<EndOffset> offsets = PublishedOffsets();
  const WheelGeometry plain = CorrectBySquares(kNominal, offsets);
  EXPECT_FALSE(BumpError(offsets));
  offsets.push_back({Course::kStraight, false, 2, {0.02, 0}});
  offsets.push_back({Course::kClockwise, true, 1.7, {0.3, 0.3}, 0.05331 - 0.1});
  offsets.push_back({Course::kCounterClockwise, true, 1.7, {0.3, 0.3}, -0.10138 + 0.2});
  EXPECT_NEAR(CorrectScale(kNominal, offsets).left_wheel_diameter_m, 0.084 * 1.01, 1e-12);
  EXPECT_EQ(CorrectBySquares(kNominal, offsets), plain);
  EXPECT_NEAR(BumpError(offsets).value(), 0.3, 1e-12);
}

TEST(Umbmark, RefusesOneDirectionAndMissingHeadings) {
  std::vector<EndOffset> offsets = PublishedOffsets();
  offsets[0].heading_rad.reset();
  EXPECT_THAT(Refusal([&] { CorrectBySquares(kNominal, offsets, UmbmarkMethod::kJungChung); }),
              HasSubstr("end heading"));
  offsets.pop_back();
  EXPECT_THAT(Refusal([&] { CorrectBySquares(kNominal, offsets); }), HasSubstr("goes clockwise"));
}

TEST(LeastSquares, FindsWheelsGyroAndMarkerFromCleanRuns) {
  const LeastSquaresResult result =
      Fit(Robot{.base_from_marker = MakePlanarPose(0.04, -0.02, 0.03)}.Tour().run);
  EXPECT_LT(LargestChange(kTrue, result.calibration.wheels), 2e-4);
  EXPECT_NEAR(result.calibration.gyro.value().scale, 1.02, 1e-6);
  EXPECT_NEAR(result.calibration.gyro.value().bias_rad_per_s, 0.003, 1e-6);
  EXPECT_THAT(result.base_from_marker, test::VectorNear(PlanarPose(0.04, -0.02, 0.03), 5e-4));
  EXPECT_THAT(result.unobservable, IsEmpty());
}

TEST(LeastSquares, ItsSigmasAreAsLargeAsItsErrors) {
  constexpr int kTrials = 30;
  double squares = 0;
  for (int seed = 0; seed < kTrials; ++seed) {
    // Ten times as noisy as the fit assumes.
    Robot robot{.wheel_variance_m = 1e-5, .fix_sigma = 0.002, .random = Random(seed, "robot")};
    const WheelCalibration found = Fit(robot.Tour().run).calibration;
    for (const auto size : kWheelSizes) {
      squares +=
          std::pow((found.wheels.*size - kTrue.*size) / *found.sigma.*size, 2) / (3 * kTrials);
    }
  }
  EXPECT_NEAR(std::sqrt(squares), 1, 0.35);
}

TEST(LeastSquares, ShrugsOffASlipThatPullsPlainSquares) {
  Robot robot{.wheel_variance_m = 1e-7, .fix_sigma = 0.001};
  robot.Square(1.5, 1).Go(0.5, 0);
  robot.turns[0] += 0.5;
  robot.Tour();
  const LeastSquaresResult robust = Fit(robot.run);
  EXPECT_LT(LargestChange(kTrue, robust.calibration.wheels), 1e-3);
  EXPECT_EQ(robust.outliers, 1);
  EXPECT_GT(LargestChange(kTrue, Fit(robot.run, {.is_robust = false}).calibration.wheels), 2e-3);
}

TEST(LeastSquares, NamesWhatTheRunsCannotShow) {
  const LeastSquaresResult straight =
      Fit(Robot{.wheels = {0.203, 0.085, 0.085}, .fix_sigma = 0.001}.Go(10, 0).run);
  EXPECT_THAT(straight.unobservable, ElementsAre("wheel_separation", "gyro.scale"));
  EXPECT_EQ(straight.calibration.wheels.wheel_separation_m, kNominal.wheel_separation_m);
  EXPECT_NEAR(straight.calibration.wheels.left_wheel_diameter_m, 0.085, 5e-5);
  EXPECT_GT(straight.calibration.sigma.value().wheel_separation_m, 0.002);

  const LeastSquaresResult spins = Fit(Robot{.fix_sigma = 0.001}.Go(0, 35).Go(0, -35).run);
  EXPECT_THAT(spins.unobservable,
              ElementsAre("wheel_separation", "left_wheel_diameter", "right_wheel_diameter"));
  EXPECT_THAT(Refusal([] { Fit(Robot().Go(0, 0).run); }), HasSubstr("did not move"));
}

TEST(LeastSquares, FindsSizesThatAreFarFromNominal) {
  const WheelGeometry twice = {0.2, 0.168, 0.169};
  EXPECT_LT(LargestChange(twice, Fit(Robot{twice}.Tour().run).calibration.wheels), 2e-3);
}

TEST(LeastSquares, SaysWhetherWheelsGyroOrSlipDominate) {
  const ErrorBudget wheels = Fit(Robot{.gyro = {}}.Tour().run).budget;
  EXPECT_GT(wheels.wheels_m, 10 * std::max(wheels.gyro_m.value(), wheels.slip_m));
  const ErrorBudget gyro = Fit(Robot{.wheels = kNominal}.Tour().run).budget;
  EXPECT_GT(gyro.gyro_m.value(), 10 * std::max(gyro.wheels_m, gyro.slip_m));
  const ErrorBudget slip =
      Fit(Robot{.wheels = kNominal, .wheel_variance_m = 1e-5, .gyro = {}}.Tour().run).budget;
  EXPECT_GT(slip.slip_m, 2 * std::max(slip.wheels_m, slip.gyro_m.value()));
}

std::optional<std::string> Diagnose(MeasuredRun run, bool swapped, double left, double right) {
  for (MeasuredRun::Wheels& reading : run.wheels) {
    if (swapped) reading.turns.reverseInPlace();
    reading.turns.array() *= Eigen::Array2d(left, right);
  }
  return DiagnoseEncoders({&run, 1}, kNominal);
}

TEST(DiagnoseEncoders, TellsAllEightWiringsApart) {
  const MeasuredRun run = Robot{.wheel_variance_m = 1e-6, .fix_sigma = 0.002}.Square(4, 1).run;
  EXPECT_EQ(Diagnose(run, false, 1, 1), std::nullopt);
  EXPECT_THAT(Diagnose(run, false, -1, 1), Optional(HasSubstr("the left encoder is reversed")));
  EXPECT_THAT(Diagnose(run, false, 1, -1), Optional(HasSubstr("the right encoder is reversed")));
  EXPECT_THAT(Diagnose(run, false, -1, -1), Optional(HasSubstr("both encoders are reversed")));
  EXPECT_THAT(Diagnose(run, true, 1, 1), Optional(HasSubstr("right encoders are swapped")));
  EXPECT_THAT(Diagnose(run, true, -1, -1), Optional(HasSubstr("swapped, and both")));
  EXPECT_THAT(Diagnose(run, true, -1, 1), Optional(HasSubstr("read as left is reversed")));
  EXPECT_THAT(Diagnose(run, true, 1, -1), Optional(HasSubstr("read as right is reversed")));
}

TEST(DiagnoseEncoders, MakesDoWithAGyroOrNothing) {
  MeasuredRun run = Robot().Tour().run;
  run.fixes.clear();
  EXPECT_EQ(Diagnose(run, false, 1, 1), std::nullopt);
  EXPECT_THAT(Diagnose(run, true, 1, 1), Optional(HasSubstr("swapped, going by the gyro")));
  EXPECT_THAT(Diagnose(run, false, 1, -1), Optional(HasSubstr("right encoder is reversed")));
  run.gyro.clear();
  EXPECT_EQ(Diagnose(run, false, 1, 1), std::nullopt);
  EXPECT_THAT(Diagnose(run, false, -1, 1), Optional(HasSubstr("little but spin")));
}

TEST(DiagnoseEncoders, BlamesNoSoundBaseOnAStraightRunOrASpin) {
  for (MeasuredRun run :
       {Robot{.fix_sigma = 0.002}.Go(5, 0).run, Robot{.fix_sigma = 0.002}.Go(0, 20).run}) {
    EXPECT_EQ(Diagnose(run, false, 1, 1), std::nullopt);
    run.fixes.clear();
    EXPECT_EQ(Diagnose(run, false, 1, 1), std::nullopt);
  }
}

// From inside a box about the origin.
RangeScan ScanBox(const PlanarPose& pose, const Eigen::Vector2d& half_m, Random& random) {
  RangeScan scan{.angle_step_rad = ToRadians(1), .max_range_m = 8};
  for (int beam = 0; beam < 360; ++beam) {
    const double angle_rad = pose.z() + beam * scan.angle_step_rad;
    const Eigen::Array2d ray(std::cos(angle_rad), std::sin(angle_rad));
    const double range_m =
        ((half_m.array() - ray.sign() * pose.head<2>().array()) / ray.abs()).minCoeff();
    scan.ranges_m.push_back(range_m < 8 ? static_cast<float>(random.Normal(range_m, 0.01)) : 0);
  }
  return scan;
}

// Each scan is handed over two readings late, as a camera's is.
void Replay(const MeasuredRun& run, const Eigen::Vector2d& half_m, OnlineCalibrator& calibrator) {
  Random random(1, "laser");
  for (std::size_t i = 0; i < run.wheels.size(); ++i) {
    const Eigen::Vector2d ticks = run.wheels[i].turns * kNominal.ticks_per_turn;
    calibrator.AddTicks({ticks[0], ticks[1]}, run.wheels[i].time);
    if (i < 2 || i % 2 == 1) continue;
    calibrator.AddScan(ScanBox(run.fixes[i - 2].pose, half_m, random), run.fixes[i - 2].time);
  }
}

TEST(OnlineCalibrator, FindsTheSizesInARoomInSpiteOfAPush) {
  Robot robot{.wheel_variance_m = 3e-7};
  robot.Tour();
  robot.pose = robot.pose * MakePlanarPose(0.08, -0.06, 0.08);
  robot.Go(3, 8);
  OnlineCalibrator calibrator(kNominal, {});
  Replay(robot.run, {5, 4}, calibrator);
  EXPECT_LT(LargestChange(kTrue, calibrator.calibration().wheels), 2e-3);
  EXPECT_THAT(calibrator.pose(), test::VectorNear(ToPlanar(robot.pose), 0.02));
  EXPECT_EQ(calibrator.slips(), 1);
}

TEST(OnlineCalibrator, LearnsNoScaleInABareCorridor) {
  OnlineCalibrator calibrator(kNominal, {});
  Replay(Robot{.wheels = {0.2, 0.0857, 0.0857}}.Go(10, 0).run, {100, 1}, calibrator);
  const WheelCalibration found = calibrator.calibration();
  EXPECT_GT(calibrator.matched(), 20);
  EXPECT_GT(found.sigma.value().left_wheel_diameter_m, 0.01 * 0.084);
  EXPECT_NEAR(found.wheels.left_wheel_diameter_m, found.wheels.right_wheel_diameter_m, 5e-5);
}

}  // namespace
}  // namespace skopos::algorithms
