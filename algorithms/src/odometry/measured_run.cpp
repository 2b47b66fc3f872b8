#include "skopos/algorithms/odometry/measured_run.hpp"

#include <algorithm>
#include <numbers>

namespace skopos::algorithms {
namespace {

template <class Reading, class T>
std::optional<T> ValueAt(const std::vector<Reading>& readings, T Reading::* value, Time time) {
  const auto after = std::ranges::lower_bound(readings, time, {}, &Reading::time);
  if (after == readings.end()) return std::nullopt;
  if (after->time == time) return *after.*value;
  if (after == readings.begin()) return std::nullopt;
  const Reading& before = *std::prev(after);
  const double share = ToSeconds(time - before.time) / ToSeconds(after->time - before.time);
  return T(before.*value + share * (*after.*value - before.*value));
}

}  // namespace

std::optional<Eigen::Vector2d> MeasuredRun::TurnsAt(Time time) const {
  return ValueAt(wheels, &Wheels::turns, time);
}

std::optional<double> MeasuredRun::GyroAngleAt(Time time) const {
  return ValueAt(gyro, &Gyro::angle_rad, time);
}

std::vector<Eigen::Vector2d> MeasuredRun::StepsBetween(Time from, Time to) const {
  std::vector<Eigen::Vector2d> steps;
  Eigen::Vector2d last = TurnsAt(from).value();
  const auto step_to = [&](const Eigen::Vector2d& turns) {
    if (turns != last) steps.emplace_back(turns - last);
    last = turns;
  };
  for (auto next = std::ranges::upper_bound(wheels, from, {}, &Wheels::time);
       next != wheels.end() && next->time < to; ++next) {
    step_to(next->turns);
  }
  step_to(TurnsAt(to).value());
  return steps;
}

std::span<const MeasuredRun::Fix> MeasuredRun::UsableFixes() const {
  if (wheels.empty()) return {};
  return {std::ranges::lower_bound(fixes, wheels.front().time, {}, &Fix::time),
          std::ranges::upper_bound(fixes, wheels.back().time, {}, &Fix::time)};
}

Eigen::Vector2d ArcOf(const Eigen::Vector2d& turns, const WheelGeometry& wheels) {
  const double left_m = std::numbers::pi * wheels.left_wheel_diameter_m * turns[0];
  const double right_m = std::numbers::pi * wheels.right_wheel_diameter_m * turns[1];
  return {(left_m + right_m) / 2, (right_m - left_m) / wheels.wheel_separation_m};
}

PlanarPose Reckon(std::span<const Eigen::Vector2d> steps, const WheelGeometry& wheels) {
  PlanarPose pose = PlanarPose::Zero();
  for (const Eigen::Vector2d& step : steps) {
    const Eigen::Vector2d arc = ArcOf(step, wheels);
    pose = Compose(pose, ArcEnd(arc[0], arc[1]));
  }
  return pose;
}

}  // namespace skopos::algorithms
