#pragma once

#include <string_view>

namespace skopos {

// How far a part's pose can be trusted: an estimate like those of estimates.hpp, whose subject is
// the part's name. A tracker that gives none is taken to see every part that it gives a pose for.
struct PartStatus {
  static constexpr std::string_view kTypeName = "part-status";

  enum class State {
    kTracked,
    kHidden,  // Its pose is where it was last seen, or where a part that it is joined to puts it.
    kLost,    // It has no pose.
  };

  State state = State::kTracked;
  double confidence = 1;  // From 0 to 1.
};

}  // namespace skopos
