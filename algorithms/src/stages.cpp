#include "skopos/algorithms/stages.hpp"

#include "markers/stages.hpp"

namespace skopos::algorithms {

void RegisterStages(Registry& registry) { RegisterMarkerStages(registry); }

}  // namespace skopos::algorithms
