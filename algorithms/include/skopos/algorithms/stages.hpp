#pragma once

#include "skopos/core/registry.hpp"

namespace skopos::algorithms {

// Adds every stage that ships with Skopos.
void RegisterStages(Registry& registry);

}  // namespace skopos::algorithms
