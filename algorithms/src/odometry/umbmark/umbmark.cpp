#include "skopos/algorithms/odometry/umbmark.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "skopos/core/error.hpp"

namespace skopos::algorithms {
namespace {

using std::numbers::pi;
using Course = EndOffset::Course;

// Absent if no run on that course has a value.
template <class ValueOf>
std::optional<double> MeanOver(std::span<const EndOffset> offsets, Course course, bool bumpy,
                               ValueOf value_of) {
  double sum = 0;
  int count = 0;
  for (const EndOffset& offset : offsets) {
    if (offset.course != course || offset.is_bumpy != bumpy) continue;
    if (const std::optional<double> value = value_of(offset)) {
      sum += *value;
      ++count;
    }
  }
  return count > 0 ? std::optional(sum / count) : std::nullopt;
}

// Over the clockwise squares, and over the counter-clockwise ones.
template <class ValueOf>
Eigen::Vector2d MeansBothWays(std::span<const EndOffset> offsets, ValueOf value_of) {
  const auto cw = MeanOver(offsets, Course::kClockwise, false, value_of);
  const auto ccw = MeanOver(offsets, Course::kCounterClockwise, false, value_of);
  if (cw && ccw) return {*cw, *ccw};
  if (!cw && !ccw) throw InputError("no run goes round a square; `calibrate` takes any path");
  throw InputError(
      fmt::format("every square goes {}clockwise, and in one direction the errors of the diameters "
                  "and of the separation can cancel; add runs the other way round",
                  cw ? "" : "counter-"));
}

std::optional<double> HeadingOf(const EndOffset& offset) { return offset.heading_rad; }

}  // namespace

WheelGeometry CorrectScale(const WheelGeometry& wheels, std::span<const EndOffset> offsets) {
  const double scale =
      MeanOver(offsets, Course::kStraight, false, [](const EndOffset& offset) {
        return (Eigen::Vector2d::UnitX() + offset.position_m / offset.side_m).norm();
      }).value_or(1);
  WheelGeometry scaled = wheels;
  scaled.left_wheel_diameter_m *= scale;
  scaled.right_wheel_diameter_m *= scale;
  return scaled;
}

WheelGeometry CorrectBySquares(const WheelGeometry& wheels, std::span<const EndOffset> offsets,
                               UmbmarkMethod method) {
  const double per_side =
      MeansBothWays(offsets, [](const EndOffset& offset) { return 1 / offset.side_m; }).mean();
  const auto along = [&](int axis) {
    return MeansBothWays(offsets, [&](const EndOffset& offset) {
      return -offset.position_m[axis] / (4 * offset.side_m);
    });
  };

  double alpha = 0;  // By which each corner falls short.
  double beta = 0;   // By which each side bends to the left.
  if (method == UmbmarkMethod::kX) {
    const Eigen::Vector2d x = along(0);
    alpha = x[0] + x[1];
    beta = x[0] - x[1];
  } else if (method == UmbmarkMethod::kY) {
    const Eigen::Vector2d y = along(1);
    alpha = y[0] - y[1];
    beta = y[0] + y[1];
  } else {
    const auto lacks_heading = [](const EndOffset& offset) {
      return offset.course != Course::kStraight && !offset.heading_rad;
    };
    if (std::ranges::any_of(offsets, lacks_heading)) {
      throw InputError("the method jung-chung needs the end heading of every square");
    }
    const Eigen::Vector2d heading = MeansBothWays(offsets, &HeadingOf);
    beta = (heading[0] + heading[1]) / 8;
    alpha = (heading[0] - heading[1]) / 8 + pi * wheels.wheel_separation_m * beta * per_side / 4;
  }

  WheelGeometry corrected = wheels;
  corrected.wheel_separation_m *= (pi / 2) / (pi / 2 - alpha);
  const double q = corrected.wheel_separation_m * std::sin(beta / 2) * per_side;
  corrected.left_wheel_diameter_m *= 1 - q;
  corrected.right_wheel_diameter_m *= 1 + q;
  return corrected;
}

double SystematicError(std::span<const EndOffset> offsets) {
  const auto x = MeansBothWays(offsets, [](const EndOffset& end) { return end.position_m.x(); });
  const auto y = MeansBothWays(offsets, [](const EndOffset& end) { return end.position_m.y(); });
  return std::max(std::hypot(x[0], y[0]), std::hypot(x[1], y[1]));
}

std::optional<double> BumpError(std::span<const EndOffset> offsets) {
  double sum_rad = 0;
  for (const Course course : {Course::kClockwise, Course::kCounterClockwise}) {
    const std::optional<double> smooth_rad = MeanOver(offsets, course, false, &HeadingOf);
    if (!smooth_rad) return std::nullopt;
    const auto bumpy_rad =
        MeanOver(offsets, course, true, [&](const EndOffset& offset) -> std::optional<double> {
          if (!offset.heading_rad) return std::nullopt;
          return std::abs(*offset.heading_rad - *smooth_rad);
        });
    if (!bumpy_rad) return std::nullopt;
    sum_rad += *bumpy_rad;
  }
  return sum_rad;
}

}  // namespace skopos::algorithms
