#pragma once

#include <span>
#include <vector>

#include "skopos/algorithms/localisation/monte_carlo.hpp"
#include "skopos/algorithms/maps/distance_field.hpp"

namespace skopos::algorithms {

// One look at the world, as a particle filter needs it. Each part of it counts as a Gaussian that
// is cut off, so that no outlier can rule a pose out.
class Evidence {
 public:
  virtual ~Evidence() = default;

  // How many measurements it is worth to a Doubt; 0 if there is nothing in it.
  virtual double size() const = 0;

  virtual double LogLikelihood(const PlanarPose& pose) const = 0;

  // From 0 for a pose that explains it to 1.
  virtual double Misfit(const PlanarPose& pose) const = 0;

  // Poses from anywhere in the map that could explain it, for the cost of `count` likelihoods.
  virtual std::vector<PlanarPose> Suggest(int count, Random& random) const = 0;
};

class SightingEvidence final : public Evidence {
 public:
  SightingEvidence(std::span<const Sighting> sightings, std::span<const Landmark> landmarks,
                   const SightingNoise& noise);

  double size() const override { return static_cast<double>(rays_.size()); }
  double LogLikelihood(const PlanarPose& pose) const override;
  double Misfit(const PlanarPose& pose) const override;
  std::vector<PlanarPose> Suggest(int count, Random& random) const override;

 private:
  struct Ray {
    Eigen::Vector2d direction;
    double range_m = 0;
    Eigen::Vector2d sigmas_m;  // Along and across.
    std::span<const Landmark> candidates;

    // The squared sigmas from its end to the nearest candidate, up to the gate.
    double Miss(const Eigen::Vector2d& position_m, const Eigen::Matrix2d& rotation) const;
  };

  std::vector<Ray> rays_;
};

// A likelihood field (Thrun 2001): each beam should end on the face of a wall.
class ScanEvidence final : public Evidence {
 public:
  ScanEvidence(std::span<const Eigen::Vector2d> points_m, const DistanceField& walls,
               const MonteCarloOptions& options);

  double size() const override;
  double LogLikelihood(const PlanarPose& pose) const override;
  double Misfit(const PlanarPose& pose) const override;
  std::vector<PlanarPose> Suggest(int count, Random& random) const override;

  // The share of the beams that end on a wall.
  double Fit(const PlanarPose& pose) const;

 private:
  double Score(const PlanarPose& pose, double sigma_m) const;
  PlanarPose Climb(PlanarPose pose) const;

  const DistanceField& walls_;
  double sigma_m_;
  double min_fit_;
  std::vector<Eigen::Vector2d> points_m_;
};

}  // namespace skopos::algorithms
