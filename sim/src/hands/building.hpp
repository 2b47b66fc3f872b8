#pragma once

#include <vector>

#include "hands/script.hpp"
#include "skopos/core/knowledge.hpp"
#include "skopos/core/random.hpp"

namespace skopos::sim {

// Spells out `do: build`: one hand adds part after part to a growing whole. Throws InputError if
// the product cannot be built that way.
std::vector<Step> StepsToBuild(const Step& build, const Knowledge& knowledge, Random random);

}  // namespace skopos::sim
