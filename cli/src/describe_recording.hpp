#pragma once

#include <string>

#include "skopos/runner/detail/scenario.hpp"

namespace skopos::cli {

// What the recording that stands in the request's `scenario` holds, and what can run on it.
std::string DescribeRecording(const runner::ScenarioRequest& request);

}  // namespace skopos::cli
