#pragma once

#include "skopos/core/options.hpp"
#include "skopos/core/random.hpp"

namespace skopos::runner {

// Replaces each `{uniform: [LOW, HIGH]}` by a number, which is whole where the option that
// `setting` is meant for takes no other. A draw depends on its own key and no other.
void DrawRanges(const Random& random, const OptionInfo& option, Setting& setting);

}  // namespace skopos::runner
