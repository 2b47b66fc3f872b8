#pragma once

#include "skopos/core/registry.hpp"

namespace skopos::algorithms {

void RegisterLocalisationStages(Registry& registry);

// Its parts, each in a file under stages/.
void RegisterFusionStages(Registry& registry);
void RegisterLandmarkStages(Registry& registry);
void RegisterMonteCarloStage(Registry& registry);
void RegisterCooperativeStage(Registry& registry);

}  // namespace skopos::algorithms
