#pragma once

#include "skopos/core/registry.hpp"

namespace skopos::algorithms {

void RegisterOdometryStages(Registry& registry);

}  // namespace skopos::algorithms
