#pragma once

#include <optional>

#include "parts/hybrid/clusters.hpp"
#include "parts/hybrid/track.hpp"

namespace skopos::algorithms {

struct Find {
  Sighting sighting;
  double quality = 0;  // For choosing among parts of several shapes; about 2 at best.
};

// Whether a pose is borne out well enough to be taken up with no earlier one to go by, and how
// well. A part that has `twins` may stand in a row with them, and then has less of an outline.
std::optional<double> QualityOf(const Evidence& evidence, const Sighting& sighting, bool twins);

// Looks for a part in a cluster, with no need of an earlier pose.
std::optional<Find> FindIn(const Cluster& cluster, const Evidence& evidence,
                           const PartTrackerOptions& options, const std::optional<Pose>& last_pose,
                           bool twins, Random random);

// The `count` likeliest places for a part, each small enough to search. Chance has a say, so that
// no decoy can draw the search in every frame.
std::vector<Cluster> ChoosePlaces(std::vector<Cluster> clusters, const PartModel& model,
                                  const std::optional<Pose>& last_pose, int count, Random random);

}  // namespace skopos::algorithms
