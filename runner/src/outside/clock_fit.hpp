#pragma once

#include <optional>
#include <vector>

#include "outside/frame_fit.hpp"

namespace skopos::runner {

// What the truth's clock reads when the estimates' reads zero; it may be of any size. The paths of
// each group share a frame. Warns if the motion fits another offset as well. Absent if there are
// too few poses.
std::optional<Time> FitClock(const std::vector<std::vector<PathPair>>& groups,
                             const FitChoice& choice);

}  // namespace skopos::runner
