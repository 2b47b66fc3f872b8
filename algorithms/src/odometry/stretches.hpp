#pragma once

#include <optional>
#include <span>
#include <vector>

#include "skopos/algorithms/odometry/measured_run.hpp"

namespace skopos::algorithms {

// A piece of a run from one fix to a later one.
struct Stretch {
  std::size_t run = 0;
  MeasuredRun::Fix from;
  MeasuredRun::Fix to;
  std::vector<Eigen::Vector2d> steps;  // Of the wheels, in turns.
  double travel_m = 0;                 // The mean of the two wheels', whichever way they turn.
  std::optional<double> gyro_rad;

  PlanarPose Measured() const { return Between(from.pose, to.pose); }
  Eigen::Vector2d SumOfArcs(const WheelGeometry& wheels) const;  // Length, and unwrapped turn.
};

// Cuts each run at its fixes into equal stretches of about that travel, which do not overlap.
std::vector<Stretch> CutStretches(std::span<const MeasuredRun> runs, const WheelGeometry& wheels,
                                  double travel_m);

// How a base moved in a moment: by its wheels, and as sensed otherwise. Each is a length and a turn
// times half the wheel separation. A gyro leaves the length unknown.
struct Comparison {
  Eigen::Vector2d by_wheels_m;
  Eigen::Vector2d sensed_m;
};

// Over stretches so short that no turn is ambiguous.
std::vector<Comparison> CompareWithFixes(std::span<const MeasuredRun> runs,
                                         const WheelGeometry& wheels);

}  // namespace skopos::algorithms
