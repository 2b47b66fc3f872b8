#pragma once

#include "skopos/core/registry.hpp"

namespace skopos::algorithms {

void RegisterOdometryStages(Registry& registry);

// The calibrations among them, each from its own folder.
void RegisterUmbmarkStage(Registry& registry);
void RegisterLeastSquaresStage(Registry& registry);
void RegisterOnlineCalibrationStage(Registry& registry);

}  // namespace skopos::algorithms
