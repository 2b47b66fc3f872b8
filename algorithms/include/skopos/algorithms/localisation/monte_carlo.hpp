#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "skopos/algorithms/localisation/displacement.hpp"
#include "skopos/algorithms/localisation/sightings.hpp"
#include "skopos/core/random.hpp"

namespace skopos::algorithms {

struct MonteCarloOptions {
  int particles = 500;
  int search_particles = 20'000;
  double jitter_m = 0.01;
  double jitter_deg = 0.3;
  double found_sigma_m = 0.3;
  SightingNoise sightings{.range_sigma_share = 0.02};
  int beams = 60;
  double wall_sigma_m = 0.1;
  double min_fit = 0.5;

  void Declare(OptionSet& options);
};

// A particle filter over the pose (Dellaert et al. 1999), for sightings of the map's landmarks and
// for scans of its walls. When what it sees stops fitting, it searches the whole map again.
class MonteCarloLocaliser {
 public:
  // Throws InputError if the map has neither landmarks nor walls.
  MonteCarloLocaliser(const MonteCarloOptions& options, const Map& map, const RobotPrior& prior,
                      const Random& random);
  ~MonteCarloLocaliser();

  void Move(const Motion& motion);

  // Each returns whether there was anything to use. A scan's points are in the base's frame.
  bool See(std::span<const Sighting> sightings);
  bool See(std::span<const Eigen::Vector2d> scan_points_m);

  // Absent while it does not know.
  std::optional<UncertainPose> Estimate() const;

  // As of the last measurement.
  std::span<const PlanarPose> particles() const;

 private:
  class Filter;
  std::unique_ptr<Filter> filter_;
};

}  // namespace skopos::algorithms
