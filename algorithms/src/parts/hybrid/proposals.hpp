#pragma once

#include <optional>
#include <vector>

#include "parts/hybrid/clusters.hpp"
#include "parts/hybrid/judge.hpp"

namespace skopos::algorithms {

// Unscored poses in which a part would show some or all of a cluster. They are drawn in four ways:
// lying on the table; lying along the cluster; in any orientation, or the last one, behind its
// middle; and touching it at one point, which needs no more than a glimpse of the part.
std::vector<Hypothesis> ProposePoses(const Sight& sight, const PartModel& model,
                                     const Cluster& cluster, const std::optional<Pose>& last_pose,
                                     int count, Random random);

}  // namespace skopos::algorithms
