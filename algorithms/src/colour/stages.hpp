#pragma once

#include "skopos/core/registry.hpp"

namespace skopos::algorithms {

void RegisterColourStages(Registry& registry);

}  // namespace skopos::algorithms
