#pragma once

#include "skopos/core/registry.hpp"

namespace skopos::algorithms {

void RegisterTableStages(Registry& registry);

}  // namespace skopos::algorithms
