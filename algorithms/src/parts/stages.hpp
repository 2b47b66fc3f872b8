#pragma once

#include "skopos/core/registry.hpp"

namespace skopos::algorithms {

void RegisterPartStages(Registry& registry);

}  // namespace skopos::algorithms
