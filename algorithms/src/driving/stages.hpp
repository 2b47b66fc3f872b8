#pragma once

#include "skopos/core/registry.hpp"

namespace skopos::algorithms {

void RegisterDrivingStages(Registry& registry);

}  // namespace skopos::algorithms
