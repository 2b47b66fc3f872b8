#pragma once

#include "skopos/core/registry.hpp"

namespace skopos::algorithms {

void RegisterAssemblyStages(Registry& registry);

}  // namespace skopos::algorithms
