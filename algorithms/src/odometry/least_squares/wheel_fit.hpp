#pragma once

#include <array>
#include <span>
#include <vector>

#include "odometry/stretches.hpp"
#include "odometry/wheel_sizes.hpp"
#include "skopos/algorithms/odometry/least_squares.hpp"

namespace skopos::algorithms {

struct WheelFit {
  WheelGeometry wheels;
  PlanarPose base_from_marker = PlanarPose::Zero();

  // Relative standard deviations: as if the stretches' errors were independent, and from the spread
  // of the fits that each leave out one run, or one tenth of the stretches if there are few runs.
  Eigen::Vector3d independent_sigma = Eigen::Vector3d::Zero();
  Eigen::Vector3d jackknife_sigma = Eigen::Vector3d::Zero();

  std::vector<PlanarPose> errors;  // Of each stretch: reckoned less measured.
  std::vector<double> weights;     // From 1 down to 0 for an outlier.
};

// Minimises the stretches' errors, each weighted by the covariance of dead reckoning along it.
// Sizes that are held keep their values in `start`.
WheelFit FitWheels(std::span<const Stretch> stretches, const WheelGeometry& start,
                   const std::array<bool, 3>& held, const LeastSquaresOptions& options);

}  // namespace skopos::algorithms
