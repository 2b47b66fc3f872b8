#include "skopos/algorithms/stages.hpp"

namespace skopos::algorithms {

void RegisterStages([[maybe_unused]] Registry& registry) {}

}  // namespace skopos::algorithms
