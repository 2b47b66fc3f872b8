#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <string_view>

#include "skopos/core/rig.hpp"
#include "skopos/runner/detail/scenario.hpp"

namespace skopos::runner {

struct RecordRequest {
  std::filesystem::path file;
  bool overwrite = false;

  // The file is completed when the rig is destroyed. This hears of a failure then, or else Warn.
  std::function<void(std::string_view)> on_late_failure;
};

// The rig, with all that a run of the scenario takes from it also going to an MCAP file. Throws
// InputError if the file is in the way; it is made when the run starts.
std::unique_ptr<Rig> Record(const Scenario& scenario, std::unique_ptr<Rig> rig,
                            const RecordRequest& request);

}  // namespace skopos::runner
