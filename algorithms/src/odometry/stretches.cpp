#include "odometry/stretches.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace skopos::algorithms {
namespace {

constexpr double kLeastTravelShare = 0.05;  // Of a stretch's: a base that moved less stood still.

// The travel from the first fix to each.
std::vector<double> TravelToFixes(const MeasuredRun& run, const WheelGeometry& wheels) {
  const std::span<const MeasuredRun::Fix> fixes = run.UsableFixes();
  const double m_per_turn =
      std::numbers::pi * (wheels.left_wheel_diameter_m + wheels.right_wheel_diameter_m) / 2;
  std::vector<double> travel_m(fixes.size());
  for (std::size_t i = 1; i < fixes.size(); ++i) {
    travel_m[i] = travel_m[i - 1];
    for (const Eigen::Vector2d& step : run.StepsBetween(fixes[i - 1].time, fixes[i].time)) {
      travel_m[i] += m_per_turn * step.cwiseAbs().mean();
    }
  }
  return travel_m;
}

}  // namespace

Eigen::Vector2d Stretch::SumOfArcs(const WheelGeometry& wheels) const {
  Eigen::Vector2d turns = Eigen::Vector2d::Zero();
  for (const Eigen::Vector2d& step : steps) turns += step;
  return ArcOf(turns, wheels);
}

std::vector<Stretch> CutStretches(std::span<const MeasuredRun> runs, const WheelGeometry& wheels,
                                  double travel_m) {
  std::vector<Stretch> stretches;
  for (std::size_t index = 0; index < runs.size(); ++index) {
    const MeasuredRun& run = runs[index];
    const std::span<const MeasuredRun::Fix> fixes = run.UsableFixes();
    const std::vector<double> at_m = TravelToFixes(run, wheels);
    if (at_m.empty() || at_m.back() < kLeastTravelShare * travel_m) continue;
    const double count = std::max(1.0, std::round(at_m.back() / travel_m));
    const auto piece = [&](std::size_t fix) {
      return std::min(std::floor(count * at_m[fix] / at_m.back()), count - 1);
    };
    for (std::size_t from = 0, to = 1; to < fixes.size(); ++to) {
      if (piece(to) == piece(from) && to + 1 < fixes.size()) continue;
      Stretch stretch{index, fixes[from], fixes[to],
                      run.StepsBetween(fixes[from].time, fixes[to].time), at_m[to] - at_m[from]};
      const auto gyro_from = run.GyroAngleAt(fixes[from].time);
      const auto gyro_to = run.GyroAngleAt(fixes[to].time);
      if (gyro_from && gyro_to) stretch.gyro_rad = *gyro_to - *gyro_from;
      if (!stretch.steps.empty()) stretches.push_back(std::move(stretch));
      from = to;
    }
  }
  return stretches;
}

std::vector<Comparison> CompareWithFixes(std::span<const MeasuredRun> runs,
                                         const WheelGeometry& wheels) {
  const double arm_m = wheels.wheel_separation_m / 2;
  std::vector<Comparison> comparisons;
  for (const Stretch& stretch : CutStretches(runs, wheels, arm_m / 2)) {
    if (stretch.travel_m > 2.5 * arm_m) continue;
    const Eigen::Vector2d arc = stretch.SumOfArcs(wheels);
    const PlanarPose moved = stretch.Measured();
    const double chord_m =
        moved.x() * std::cos(moved.z() / 2) + moved.y() * std::sin(moved.z() / 2);
    comparisons.push_back({{arc[0], arm_m * arc[1]}, {chord_m, arm_m * moved.z()}});
  }
  return comparisons;
}

}  // namespace skopos::algorithms
