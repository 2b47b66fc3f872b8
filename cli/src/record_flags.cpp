#include "record_flags.hpp"

#include <fmt/format.h>

#include <utility>

#include "skopos/core/error.hpp"
#include "skopos/runner/detail/record.hpp"
#include "terminal.hpp"

namespace skopos::cli {

void RecordFlags::Declare(Arguments& arguments) {
  arguments.Add("--record", "FILE.mcap", file_, "Keep the samples, commands and truth, to replay");
  arguments.AddFlag("--overwrite", overwrite_, "Replace a file of that name");
}

std::unique_ptr<Rig> RecordFlags::Apply(const runner::Scenario& scenario,
                                        std::unique_ptr<Rig> rig) {
  if (!file_) return rig;
  if (std::exchange(is_used_, true)) {
    Warn(fmt::format("{} holds the first run; this one is not recorded", file_->string()));
    return rig;
  }
  const auto on_failure = [this](std::string_view message) {
    PrintError(message);
    has_failed_ = true;
  };
  return runner::Record(scenario, std::move(rig), {*file_, overwrite_, on_failure});
}

}  // namespace skopos::cli
