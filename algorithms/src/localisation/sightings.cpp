#include "skopos/algorithms/localisation/sightings.hpp"

#include <algorithm>
#include <cmath>

namespace skopos::algorithms {

Eigen::Matrix2d SightingNoise::Covariance(double range_m) const {
  return Eigen::Vector2d(RangeSigma(range_m), ToRadians(bearing_sigma_deg))
      .cwiseAbs2()
      .asDiagonal();
}

void SightingNoise::Declare(OptionSet& options) {
  options.Add("range_sigma", range_sigma_m, "Noise of a sighting's range")
      .Unit("m")
      .Range(1e-4, 10);
  options.Add("range_sigma_share", range_sigma_share, "What each metre of range adds to that")
      .Range(0, 1);
  options.Add("bearing_sigma_deg", bearing_sigma_deg, "Noise of a sighting's bearing")
      .Unit("deg")
      .Range(0.001, 45);
}

ExpectedSighting::ExpectedSighting(const PlanarPose& world_from_robot,
                                   const Eigen::Vector2d& point_m) {
  const Eigen::Vector2d offset = point_m - world_from_robot.head<2>();
  range_m = offset.norm();
  bearing_rad = WrapAngle(std::atan2(offset.y(), offset.x()) - world_from_robot.z());
  const Eigen::Vector2d along = offset / range_m;
  by_point << along.x(), along.y(), -along.y() / range_m, along.x() / range_m;
  by_pose << -by_point, Eigen::Vector2d(0, -1);
}

Eigen::Vector2d ExpectedSighting::Residual(const Sighting& sighting) const {
  return {sighting.range_m - range_m, WrapAngle(sighting.bearing_rad - bearing_rad)};
}

bool IsUsable(const Sighting& sighting) {
  return sighting.range_m > 0 && sighting.range_m <= 1e5 && std::isfinite(sighting.bearing_rad);
}

std::span<const Landmark> Candidates(const Sighting& sighting,
                                     std::span<const Landmark> landmarks) {
  if (!IsUsable(sighting)) return {};
  if (sighting.name.empty()) return landmarks;
  const auto named = std::ranges::find(landmarks, sighting.name, &Landmark::name);
  return {named, named == landmarks.end() ? 0U : 1U};
}

}  // namespace skopos::algorithms
