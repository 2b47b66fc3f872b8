#pragma once

#include <memory>
#include <vector>

#include "skopos/core/part.hpp"
#include "skopos/core/rig.hpp"

namespace skopos::runner {

// Adds to a truth that can draw labels a PartStatus for each part, whose confidence is the share of
// it in view. Labels take time to draw, so these come only every tenth of a second, and by the way
// that withheld truth takes into the run's folder and into a recording.
std::unique_ptr<Rig> AddVisibility(std::unique_ptr<Rig> rig, const std::vector<Part>& parts);

}  // namespace skopos::runner
