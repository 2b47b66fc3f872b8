#pragma once

#include <string>
#include <vector>

namespace skopos::detail {

// The first hundred that Warn has printed outside any WarningScope since the last call, such as
// those of opening a recording. A run that begins takes them into its record.
std::vector<std::string> TakeEarlierWarnings();

}  // namespace skopos::detail
