#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "skopos/core/assembly.hpp"
#include "skopos/core/map.hpp"
#include "skopos/core/options.hpp"
#include "skopos/core/part.hpp"

namespace skopos {

// What a rig tells the algorithms beforehand, such as a data set's surveyed landmarks.
struct Givens {
  std::optional<Map> map;
};

// The sections of a scenario that both the simulator and the algorithms may read.
struct Knowledge {
  std::vector<Part> parts;
  Assembly assembly;
  Map map;

  // The part's index, or -1.
  int FindPart(std::string_view name) const;

  // Whatever the assembly allows to be built, in whichever form it says so.
  std::vector<Structure> Products() const;

  // Whatever is given replaces what the scenario said: that was about another place.
  void Adopt(const Givens& givens);

  void Declare(OptionSet& options);
};

}  // namespace skopos
