#include "sweep/sweep_folder.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>
#include <fstream>

#include "folder/run_folder.hpp"
#include "skopos/core/detail/files.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"

namespace skopos::runner {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kMark =
    "# The plan of a Skopos sweep. `skopos sweep FOLDER` resumes it.";
constexpr std::string_view kPlan = "sweep.yaml";
constexpr std::string_view kLock = "sweep.lock";
constexpr std::string_view kStatus = "status.txt";

// Another shard may be starting in it at this moment.
bool IsUnused(const fs::path& folder) {
  return std::ranges::all_of(fs::directory_iterator(folder), [](const fs::path& entry) {
    const std::string name = entry.filename();
    return name == kLock || (name.starts_with(kPlan) && name.ends_with(".partial"));
  });
}

// Byte 0 of the lock file stands for the results, and byte N for run N. Unlike flock's, these locks
// do not pass to forked runs, and they hold over NFS. Returns false if another process has one.
bool Lock(int file, int command, short type, std::int64_t start, std::int64_t length) {
  struct flock range = {.l_type = type, .l_whence = SEEK_SET, .l_start = start, .l_len = length};
  return fcntl(file, command, &range) == 0 || (errno != EAGAIN && errno != EACCES);
}

}  // namespace

bool SweepFolder::IsOne(const fs::path& folder) {
  std::string start(kMark.size(), '\0');
  std::ifstream(folder / kPlan).read(start.data(), kMark.size());
  return start == kMark;
}

SweepFolder::SweepFolder(fs::path folder) : path_(std::move(folder)) {
  if (!MakeFolder(path_) && !IsUnused(path_) && !IsOne(path_)) {
    throw InputError(fmt::format(
        "{} holds files that are not a sweep's; give --out a new or empty folder", path_.string()));
  }
  absolute_ = fs::canonical(path_);
  const int lock = open((path_ / kLock).c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
  if (lock < 0) {
    throw InputError(fmt::format("cannot write in {}: {}", path_.string(),
                                 std::generic_category().message(errno)));
  }
  lock_ = {lock, ""};
}

fs::path SweepFolder::RunFolder(std::int64_t run) const {
  return absolute_ / "runs" / fmt::to_string(run + 1);
}

fs::path SweepFolder::RecordingFile(std::int64_t run, const std::string& name) const {
  MakeFolder(absolute_ / "recordings");
  return absolute_ / "recordings" / fmt::format("{}-{}", run + 1, name);
}

SweepPlan SweepFolder::LoadPlan() const {
  SweepPlan plan;
  ReadOptions(Setting::Load(path_ / kPlan), plan);
  return plan;
}

void SweepFolder::SavePlan(const SweepPlan& plan) const {
  const std::string text = fmt::format("{}\n{}", kMark, WriteOptions(plan).ToYaml());
  if (!IsOne(path_) || detail::ReadBytes(path_ / kPlan, 64 * detail::kMegabyte) != text)
    detail::WriteFile(path_ / kPlan, text);
}

bool SweepFolder::IsDone(std::int64_t run) const { return fs::exists(RunFolder(run) / kStatus); }

std::int64_t SweepFolder::CountRunFolders() const {
  std::error_code none;
  return std::ranges::distance(fs::directory_iterator(absolute_ / "runs", none));
}

std::optional<RunOutcome> SweepFolder::LoadOutcome(std::int64_t run) const {
  std::ifstream file(RunFolder(run) / kStatus);
  std::string word;
  RunOutcome outcome;
  std::getline(file, word);
  std::getline(file, outcome.message);
  const std::optional<RunStatus> status = ParseRunStatus(detail::Trim(word));
  if (!status) return std::nullopt;
  outcome.status = *status;
  try {
    if (IsComplete(*status)) outcome.record = RunRecord::Load(RunFolder(run) / "metrics.json");
  } catch (const InputError&) {
    return std::nullopt;  // As after a power cut: it is simply run again.
  }
  return outcome;
}

void SweepFolder::SaveOutcome(std::int64_t run, RunStatus status,
                              const std::string& message) const {
  detail::WriteFile(RunFolder(run) / kStatus, fmt::format("{}\n{}{}", ToString(status), message,
                                                          message.empty() ? "" : "\n"));
}

void SweepFolder::Forget(std::int64_t run) const {
  fs::remove(RunFolder(run) / kStatus);
  fs::remove_all(RunFolder(run));
}

void SweepFolder::ForgetAll() const {
  for (const char* name : {"results.csv", "timing.csv", "summary.csv", "report.html"})
    fs::remove(absolute_ / name);
  std::vector<fs::path> ours;
  std::error_code none;
  for (const fs::path& entry : fs::directory_iterator(absolute_ / "runs", none)) {
    if (detail::ParseInteger(entry.filename().string())) ours.push_back(entry);
  }
  for (const fs::path& entry : fs::directory_iterator(absolute_ / "recordings", none)) {
    const std::string number = detail::Split(entry.filename().string(), '-').front();
    if (detail::ParseInteger(number) && entry.extension() == ".mcap") ours.push_back(entry);
  }
  for (const fs::path& entry : ours) fs::remove_all(entry);
}

void SweepFolder::Claim(std::int64_t first, std::int64_t end) const {
  if (first == end || Lock(lock_.get(), F_SETLK, F_WRLCK, first + 1, end - first)) return;
  throw InputError(
      fmt::format("another sweep is making these runs in {} right now", path_.string()));
}

void SweepFolder::Release() const { Lock(lock_.get(), F_SETLK, F_UNLCK, 0, 0); }

void SweepFolder::ClaimResults() const { Lock(lock_.get(), F_SETLKW, F_WRLCK, 0, 1); }

}  // namespace skopos::runner
