#pragma once

#include <vector>

#include "hands/script.hpp"
#include "skopos/core/knowledge.hpp"
#include "skopos/core/random.hpp"
#include "world/body.hpp"

namespace skopos::sim {

class Simulation;

// Adds the hands, and the actor that performs their script and reports what they join and detach.
// `parts` are the bodies of the known parts and fixtures.
void AddHands(const Script& script, const Knowledge& knowledge, const std::vector<BodyId>& parts,
              const Random& random, Simulation& simulation);

}  // namespace skopos::sim
