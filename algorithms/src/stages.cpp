#include "skopos/algorithms/stages.hpp"

#include "assembly/stages.hpp"
#include "colour/stages.hpp"
#include "markers/stages.hpp"
#include "parts/stages.hpp"
#include "table/stages.hpp"

namespace skopos::algorithms {

void RegisterStages(Registry& registry) {
  RegisterTableStages(registry);
  RegisterColourStages(registry);
  RegisterPartStages(registry);
  RegisterAssemblyStages(registry);
  RegisterMarkerStages(registry);
}

}  // namespace skopos::algorithms
