#pragma once

#include <span>

#include "skopos/algorithms/odometry/kinematics.hpp"

// The model of a range and a bearing to a point on the floor.
namespace skopos::algorithms {

struct SightingNoise {
  double range_sigma_m = 0.05;
  double range_sigma_share = 0;
  double bearing_sigma_deg = 1;

  double RangeSigma(double range_m) const { return range_sigma_m + range_sigma_share * range_m; }
  Eigen::Matrix2d Covariance(double range_m) const;

  void Declare(OptionSet& options);
};

// The range and bearing that a robot should read, and their derivatives. These are not finite for
// a robot that stands on the point.
struct ExpectedSighting {
  ExpectedSighting(const PlanarPose& world_from_robot, const Eigen::Vector2d& point_m);

  Eigen::Vector2d Residual(const Sighting& sighting) const;

  double range_m;
  double bearing_rad;
  Eigen::Matrix<double, 2, 3> by_pose;
  Eigen::Matrix2d by_point;
};

// Whether it has a bearing, and a range above zero and of at most 100 km.
bool IsUsable(const Sighting& sighting);

// What a sighting may be of: the landmark that it names, or any if it names none. None if it is not
// usable or the map has no such name.
std::span<const Landmark> Candidates(const Sighting& sighting, std::span<const Landmark> landmarks);

}  // namespace skopos::algorithms
