#pragma once

#include <string_view>
#include <vector>

#include "skopos/core/assembly.hpp"
#include "skopos/core/options.hpp"
#include "skopos/core/part.hpp"

namespace skopos {

// The sections of a scenario that both the simulator and the algorithms may read.
struct Knowledge {
  std::vector<Part> parts;
  Assembly assembly;

  // The part's index, or -1.
  int FindPart(std::string_view name) const;

  void Declare(OptionSet& options);
};

}  // namespace skopos
