#pragma once

#include <map>
#include <vector>

#include "folder/results.hpp"

// When a part was in view, from the statuses of its true track.
namespace skopos::runner {

// Whether half of it or more showed at the statuses before and after that time.
bool IsVisible(const Track& truth, Time time);

// A part came back into view, 2 cm or more from where it went out of it half a second or more
// before. Out of view is under a tenth showing, and back is half.
struct Reappearance {
  Time from{};   // The last status at which it was not yet back.
  Time until{};  // When it next went out of view, or the statuses end.
};

std::vector<Reappearance> FindReappearances(const Track& truth);

}  // namespace skopos::runner
