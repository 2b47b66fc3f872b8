#include "localisation/stages.hpp"

namespace skopos::algorithms {

void RegisterLocalisationStages(Registry& registry) {
  RegisterFusionStages(registry);
  RegisterLandmarkStages(registry);
  RegisterMonteCarloStage(registry);
  RegisterCooperativeStage(registry);
}

}  // namespace skopos::algorithms
