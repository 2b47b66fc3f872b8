#include "skopos/algorithms/stages.hpp"

#include "assembly/stages.hpp"
#include "colour/stages.hpp"
#include "driving/stages.hpp"
#include "localisation/stages.hpp"
#include "maps/stages.hpp"
#include "markers/stages.hpp"
#include "odometry/stages.hpp"
#include "parts/stages.hpp"
#include "table/stages.hpp"

namespace skopos::algorithms {

void RegisterStages(Registry& registry) {
  RegisterTableStages(registry);
  RegisterColourStages(registry);
  RegisterPartStages(registry);
  RegisterAssemblyStages(registry);
  RegisterOdometryStages(registry);
  RegisterDrivingStages(registry);
  RegisterMapStages(registry);
  RegisterLocalisationStages(registry);
  RegisterMarkerStages(registry);
}

}  // namespace skopos::algorithms
