#pragma once

#include "skopos/core/registry.hpp"

namespace skopos::algorithms {

void RegisterMarkerStages(Registry& registry);

}  // namespace skopos::algorithms
