#pragma once

#include <cmath>

#include "skopos/algorithms/odometry/kinematics.hpp"

// For filters that hold many poses at once.
namespace skopos::algorithms {

// Along the world's axes, and the shorter way round.
inline Eigen::Vector3d Difference(const PlanarPose& a, const PlanarPose& b) {
  return {a.x() - b.x(), a.y() - b.y(), WrapAngle(a.z() - b.z())};
}

// Whether poses with this spread agree well enough to be given as one.
inline bool IsGathered(const Eigen::Matrix3d& spread, double sigma_m) {
  constexpr double kSigmaRad = 0.25;
  return spread(0, 0) + spread(1, 1) < sigma_m * sigma_m && spread(2, 2) < kSigmaRad * kSigmaRad;
}

}  // namespace skopos::algorithms
