#pragma once

#include <filesystem>
#include <memory>
#include <optional>

#include "command.hpp"
#include "skopos/runner/detail/scenario.hpp"

namespace skopos::cli {

// `--record FILE`, for every command that runs a scenario once.
class RecordFlags {
 public:
  void Declare(Arguments& arguments);

  bool overwrite() const { return overwrite_; }

  // Records the first rig that it is given, if the flag was. This object must outlive that rig.
  std::unique_ptr<Rig> Apply(const runner::Scenario& scenario, std::unique_ptr<Rig> rig);

  // Once the rig is destroyed: the run's status, or kFault if the file could not be completed.
  int Conclude(int status) const { return has_failed_ ? kFault : status; }

 private:
  std::optional<std::filesystem::path> file_;
  bool overwrite_ = false;
  bool is_used_ = false;
  bool has_failed_ = false;
};

}  // namespace skopos::cli
