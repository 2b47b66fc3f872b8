#include "odometry/umbmark/passes.hpp"

#include <cmath>
#include <numbers>
#include <utility>

#include "odometry/stretches.hpp"
#include "odometry/wheel_sizes.hpp"
#include "skopos/core/error.hpp"

namespace skopos::algorithms {
namespace {

using std::numbers::pi;
using Course = EndOffset::Course;

constexpr int kPooledRounds = 8;
constexpr double kMostChange = 0.5;
constexpr double kLeastStraightM = 0.5;

// By the wheels, a square turns once round, and nearly all of that at its corners.
std::optional<Course> Recognise(const Stretch& run, const WheelGeometry& wheels, bool is_square) {
  const Eigen::Vector2d whole = run.SumOfArcs(wheels);
  const PlanarPose end = Reckon(run.steps, wheels);
  if (!is_square && whole[0] > kLeastStraightM && end.x() > 0.995 * whole[0]) {
    return Course::kStraight;
  }
  double corners_rad = 0;
  for (const Eigen::Vector2d& step : run.steps) {
    const Eigen::Vector2d arc = ArcOf(step, wheels);
    if (std::abs(arc[0]) < std::abs(arc[1]) * wheels.wheel_separation_m / 2) corners_rad += arc[1];
  }
  const bool looks_square = std::abs(corners_rad) > 1.25 * pi && std::abs(whole[1]) < 2.25 * pi &&
                            end.head<2>().norm() < 0.05 * whole[0];
  if (!is_square && !looks_square) return std::nullopt;
  return whole[1] < 0 ? Course::kClockwise : Course::kCounterClockwise;
}

}  // namespace

EndOffset Trial::OffsetWith(const WheelGeometry& wheels) const {
  const PlanarPose reckoned = Reckon(steps, wheels);
  EndOffset offset{course, is_bumpy, side_m, (start_from_end - reckoned).head<2>()};
  if (has_heading) offset.heading_rad = WrapAngle(start_from_end.z() - reckoned.z());
  if (course == Course::kStraight) {
    // Along the reckoned line, so that a bend in it is not taken for an error of scale.
    offset.side_m = reckoned.head<2>().norm();
    offset.position_m =
        Eigen::Rotation2Dd(-std::atan2(reckoned.y(), reckoned.x())) * offset.position_m;
  }
  return offset;
}

Trial Trial::Ideal(const EndOffset& offset, const WheelGeometry& wheels) {
  const Eigen::Vector2d turns_per_m(1 / (pi * wheels.left_wheel_diameter_m),
                                    1 / (pi * wheels.right_wheel_diameter_m));
  const double corner_m =
      (offset.course == Course::kClockwise ? -pi : pi) * wheels.wheel_separation_m / 4;
  Trial trial{offset.course, offset.is_bumpy, offset.side_m};
  for (int side = 0; side < 4; ++side) {
    trial.steps.emplace_back(offset.side_m * turns_per_m);
    if (offset.course == Course::kStraight) break;
    trial.steps.emplace_back(-corner_m * turns_per_m[0], corner_m * turns_per_m[1]);
  }
  trial.start_from_end =
      Reckon(trial.steps, wheels) +
      PlanarPose(offset.position_m.x(), offset.position_m.y(), offset.heading_rad.value_or(0));
  trial.has_heading = offset.heading_rad.has_value();
  return trial;
}

std::vector<Trial> FindTrials(std::span<const MeasuredRun> legs, const WheelGeometry& nominal) {
  std::vector<Trial> trials;
  for (const MeasuredRun& leg : legs) {
    const std::span<const MeasuredRun::Fix> fixes = leg.UsableFixes();
    if (fixes.size() < 2) continue;
    Stretch whole{.from = fixes.front(),
                  .to = fixes.back(),
                  .steps = leg.StepsBetween(fixes.front().time, fixes.back().time)};
    const std::optional<Course> course = Recognise(whole, nominal, leg.square_side_m.has_value());
    if (!course) continue;
    const double side_m = leg.square_side_m.value_or(whole.SumOfArcs(nominal)[0] / 4);
    trials.push_back({*course, false, side_m, std::move(whole.steps), whole.Measured()});
  }
  return trials;
}

double Passes::Add(std::vector<Trial> trials) {
  ++count_;
  Keep(std::move(trials));
  const WheelGeometry before = wheels_;
  for (int round = 0; round < (count_ == 1 ? 1 : kPooledRounds); ++round) {
    const WheelGeometry scaled = CorrectScale(wheels_, Offsets(wheels_));
    const WheelGeometry corrected = CorrectBySquares(scaled, Offsets(scaled), method_);
    if (!(LargestChange(before, corrected) < kMostChange)) {
      throw InputError(
          "the end offsets are too large to come from the wheels' sizes; check their units, the "
          "side of the square, and ticks_per_turn");
    }
    wheels_ = corrected;
  }
  return LargestChange(before, wheels_);
}

void Passes::AddBumpy(std::vector<Trial> trials) { Keep(std::move(trials)); }

void Passes::Keep(std::vector<Trial> trials) {
  for (Trial& trial : trials) {
    const EndOffset offset = trial.OffsetWith(wheels_);
    kept_.push_back({std::move(trial), {count_, offset}});
  }
}

std::vector<EndOffset> Passes::Offsets(const WheelGeometry& wheels, std::optional<int> pass) const {
  std::vector<EndOffset> offsets;
  for (const auto& [trial, as_measured] : kept_) {
    if (!pass || *pass == as_measured.pass) offsets.push_back(trial.OffsetWith(wheels));
  }
  return offsets;
}

detail::UmbmarkRuns Passes::Table() const {
  detail::UmbmarkRuns table;
  for (const auto& [trial, as_measured] : kept_) {
    table.runs.push_back(
        {as_measured.pass, as_measured.offset, trial.OffsetWith(wheels_).position_m});
  }
  return table;
}

}  // namespace skopos::algorithms
