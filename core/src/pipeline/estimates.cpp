#include "skopos/core/estimates.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace skopos {

std::string JointName(std::string_view a, std::string_view b) {
  return fmt::format("{}+{}", std::min(a, b), std::max(a, b));
}

}  // namespace skopos
