#pragma once

#include "skopos/core/registry.hpp"

namespace skopos::algorithms {

void RegisterMapStages(Registry& registry);

}  // namespace skopos::algorithms
