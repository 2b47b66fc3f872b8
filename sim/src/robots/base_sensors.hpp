#pragma once

#include <vector>

#include "robots/base.hpp"
#include "skopos/core/map.hpp"

namespace skopos::sim {

class Simulation;

// Adds a base as a device, with its encoders, its bumper, and the sensors that its options name.
// `team` is every base in the world.
void AddBaseSensors(const Base& base, const std::vector<const Base*>& team, const Map& map,
                    const Random& random, Simulation& simulation);

}  // namespace skopos::sim
