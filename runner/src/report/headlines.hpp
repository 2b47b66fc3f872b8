#pragma once

#include <string>
#include <vector>

namespace skopos::runner {

// The names of the figures in a HeadlineTable, in its order.
std::vector<std::string> HeadlineMetrics();

}  // namespace skopos::runner
