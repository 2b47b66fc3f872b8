#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>

#include "experiments/run_table.hpp"
#include "skopos/core/detail/descriptor.hpp"
#include "sweep/plan.hpp"

namespace skopos::runner {

// How one run of a sweep ended.
struct RunOutcome {
  RunStatus status = RunStatus::kOk;
  std::string message;
  RunRecord record;  // Empty unless it ran to its end.
};

// The files of a sweep. Each run has a folder of its own, which its status.txt declares done, so
// that any number of processes and machines can work on one sweep, and be killed at any moment.
class SweepFolder {
 public:
  static bool IsOne(const std::filesystem::path& folder);

  // `folder` may be new, empty or a sweep's; any other is refused with an InputError.
  explicit SweepFolder(std::filesystem::path folder);

  const std::filesystem::path& path() const { return path_; }  // As the user gave it.
  const std::filesystem::path& absolute() const { return absolute_; }
  std::filesystem::path RunFolder(std::int64_t run) const;
  std::filesystem::path RecordingFile(std::int64_t run,
                                      const std::string& name) const;  // Makes its folder.

  SweepPlan LoadPlan() const;
  void SavePlan(const SweepPlan& plan) const;

  bool IsDone(std::int64_t run) const;
  std::int64_t CountRunFolders() const;
  std::optional<RunOutcome> LoadOutcome(std::int64_t run) const;  // Absent unless done and whole.
  void SaveOutcome(std::int64_t run, RunStatus status, const std::string& message) const;
  void Forget(std::int64_t run) const;
  void ForgetAll() const;

  // Throws InputError if another process has claimed any of these runs. The claim lasts until
  // Release or the end of this process. On a file system without locks, every claim succeeds.
  void Claim(std::int64_t first, std::int64_t end) const;
  void Release() const;
  void ClaimResults() const;  // Waits for its turn.

 private:
  std::filesystem::path path_;
  std::filesystem::path absolute_;
  detail::Descriptor lock_;
};

}  // namespace skopos::runner
