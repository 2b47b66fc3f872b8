#include <algorithm>
#include <cmath>
#include <numbers>

#include "localisation/evidence.hpp"
#include "skopos/algorithms/filtering/kalman.hpp"

namespace skopos::algorithms {

SightingEvidence::SightingEvidence(std::span<const Sighting> sightings,
                                   std::span<const Landmark> landmarks,
                                   const SightingNoise& noise) {
  for (const Sighting& sighting : sightings) {
    const std::span<const Landmark> candidates = Candidates(sighting, landmarks);
    if (candidates.empty()) continue;
    const double range_m = sighting.range_m;
    rays_.push_back({{std::cos(sighting.bearing_rad), std::sin(sighting.bearing_rad)},
                     range_m,
                     {noise.RangeSigma(range_m), range_m * ToRadians(noise.bearing_sigma_deg)},
                     candidates});
  }
}

double SightingEvidence::Ray::Miss(const Eigen::Vector2d& position_m,
                                   const Eigen::Matrix2d& rotation) const {
  const Eigen::Vector2d along = rotation * direction;
  const Eigen::Vector2d end_m = position_m + range_m * along;
  const Eigen::Matrix2d to_sigmas =
      sigmas_m.cwiseInverse().asDiagonal() *
      Eigen::Matrix2d{{along.x(), along.y()}, {-along.y(), along.x()}};
  double least = kGate2;
  for (const Landmark& landmark : candidates) {
    least = std::min(least, (to_sigmas * (landmark.position_m - end_m)).squaredNorm());
  }
  return least;
}

double SightingEvidence::LogLikelihood(const PlanarPose& pose) const {
  const Eigen::Matrix2d rotation = Eigen::Rotation2Dd(pose.z()).matrix();
  double sum = 0;
  for (const Ray& ray : rays_) sum += ray.Miss(pose.head<2>(), rotation);
  return -sum / 2;
}

double SightingEvidence::Misfit(const PlanarPose& pose) const {
  const Eigen::Matrix2d rotation = Eigen::Rotation2Dd(pose.z()).matrix();
  const auto misses = [&](const Ray& ray) { return ray.Miss(pose.head<2>(), rotation) >= kGate2; };
  return static_cast<double>(std::ranges::count_if(rays_, misses)) / size();
}

// On the circles about the landmarks that the sightings may be of.
std::vector<PlanarPose> SightingEvidence::Suggest(int count, Random& random) const {
  std::vector<PlanarPose> poses;
  poses.reserve(count);
  for (int i = 0; i < count; ++i) {
    const Ray& ray = rays_[i % rays_.size()];
    const Landmark& landmark =
        ray.candidates[random.Below(static_cast<int>(ray.candidates.size()))];
    const double heading_rad = random.Uniform(-std::numbers::pi, std::numbers::pi);
    const Eigen::Vector2d position_m =
        landmark.position_m - random.Normal(ray.range_m, ray.sigmas_m[0]) *
                                  (Eigen::Rotation2Dd(heading_rad) * ray.direction);
    poses.emplace_back(position_m.x(), position_m.y(), heading_rad);
  }
  return poses;
}

}  // namespace skopos::algorithms
