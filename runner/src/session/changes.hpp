#pragma once

#include <string>

#include "session/pipeline.hpp"
#include "skopos/core/setting.hpp"
#include "skopos/runner/detail/scenario.hpp"

namespace skopos::runner {

// Carries out Session::Set on a running scenario and the pipeline that was made from it.
void Change(const std::string& key, const Setting& value, Scenario& scenario, Pipeline& pipeline);

}  // namespace skopos::runner
