#pragma once

#include <vector>

#include "robots/base_options.hpp"
#include "skopos/core/map.hpp"
#include "skopos/core/random.hpp"
#include "skopos/core/samples.hpp"

class btCollisionObject;

// The sensors that look out level from a base. Each reads in an instant.
namespace skopos::sim {

class World;

RangeScan Scan(const LaserOptions& laser, const World& world, const Pose& world_from_base,
               const btCollisionObject& own_body, Random& random);

// Those of the targets that are in view, from right to left, so that their order tells nothing.
Sightings Sight(const SightingOptions& sensor, const std::vector<Landmark>& targets,
                const World& world, const Pose& world_from_base, Random& random);

}  // namespace skopos::sim
