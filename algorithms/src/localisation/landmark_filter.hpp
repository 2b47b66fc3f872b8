#pragma once

#include "skopos/algorithms/localisation/landmarks.hpp"

namespace skopos::algorithms {

// The EKF of one hypothesis. Its state is the pose, the wheels' errors, and the share by which
// ranges read long.
class LandmarkFilter {
 public:
  LandmarkFilter(const LandmarkOptions& options, const UncertainPose& start,
                 const Eigen::Vector3d& wheel_sigmas);

  // Placed by one sighting of a point, given roughly which way it faces.
  static LandmarkFilter Sighted(const LandmarkOptions& options, const Sighting& sighting,
                                const Eigen::Vector2d& point_m, double heading_rad,
                                double heading_sigma_rad, const Eigen::Vector3d& wheel_sigmas);

  void Move(const Displacement& displacement);

  // Both are absent for a sighting outside the gate.
  std::optional<Innovation> Compare(const Sighting& sighting, const Eigen::Vector2d& point_m) const;
  std::optional<Innovation> Update(const Sighting& sighting, const Eigen::Vector2d& point_m);

  UncertainPose pose() const;
  UncertainPose After(const Displacement& displacement) const;

 private:
  static constexpr int kRangeScale = 6;
  static constexpr int kSize = 7;

  Linearised<2, kSize> Linearise(const Sighting& sighting, const Eigen::Vector2d& point_m) const;

  SightingNoise noise_;
  double gate_;
  KalmanFilter<kSize> filter_;
};

}  // namespace skopos::algorithms
