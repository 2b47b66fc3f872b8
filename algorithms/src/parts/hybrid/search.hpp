#pragma once

#include "parts/hybrid/roster.hpp"

namespace skopos::algorithms {

// Looks through all that no body accounts for, for the parts that this frame has not shown and,
// every few frames, for those that it shows poorly. The roster's pixels must be shared out at the
// present poses, and are so again afterwards.
void SearchForMissing(Roster& roster, int frame_index, Random random);

}  // namespace skopos::algorithms
