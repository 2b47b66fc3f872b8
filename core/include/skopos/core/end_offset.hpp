#pragma once

#include <Eigen/Core>
#include <optional>

namespace skopos {

// How a test run of a base ended: where it really stood, less where its odometry put it. The frame
// is that of the start, with x along the first side.
struct EndOffset {
  enum class Course { kClockwise, kCounterClockwise, kStraight };

  Course course = Course::kClockwise;
  bool is_bumpy = false;  // It crossed bumps on purpose, as in the extended UMBmark.
  double side_m = 0;      // Of the square, or the length of the straight run.
  Eigen::Vector2d position_m = Eigen::Vector2d::Zero();
  std::optional<double> heading_rad;
};

}  // namespace skopos
