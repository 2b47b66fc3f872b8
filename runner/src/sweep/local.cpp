#include "sweep/local.hpp"

#include <fmt/format.h>
#include <sched.h>

#include <algorithm>
#include <csignal>
#include <thread>

#include "experiments/labels.hpp"
#include "skopos/core/detail/files.hpp"
#include "skopos/core/detail/text.hpp"
#include "sweep/fork_pool.hpp"

namespace skopos::runner {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kMaxMessageBytes = 500;

int UsableCores() {
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof(cores), &cores) == 0) return CPU_COUNT(&cores);
  return static_cast<int>(std::thread::hardware_concurrency());
}

std::vector<std::string> ArgumentsInSweep(const SweepFolder& folder, const SweepPlan& plan,
                                          std::int64_t run) {
  std::vector<std::string> words = plan.Arguments(run);
  words.insert(words.end(),
               {"--out", folder.RunFolder(run), "--threads", fmt::to_string(plan.manner.threads)});
  if (plan.manner.record) {
    words.insert(words.end(),
                 {"--record", folder.RecordingFile(run, *plan.manner.record), "--overwrite"});
  }
  if (plan.manner.profile) words.emplace_back("--profile");
  if (!plan.manner.report || plan.manner.keep == RunManner::Keep::kScores)
    words.emplace_back("--no-report");
  return words;
}

std::string OneLine(std::string text) {
  std::ranges::replace_if(text, [](unsigned char code) { return code < ' '; }, ' ');
  return Shorten(text, kMaxMessageBytes);
}

// A scheduler that ends a job signals all its processes, and the run may be the first to hear.
bool WasStoppedFromOutside(const detail::ChildProcess::Ending& ending) {
  const int number = ending.signal != 0 ? ending.signal : ending.status - 128;
  return number == SIGINT || number == SIGTERM || number == SIGHUP;
}

RunOutcome Classify(const ForkPool::Ended& ended, const fs::path& run_folder,
                    const RunManner& manner) {
  const auto [status, signal] = ended.ending;
  if (ended.timed_out)
    return {RunStatus::kTimeout, fmt::format("it was stopped after {} s", *manner.timeout_s)};
  const bool is_scored = fs::exists(run_folder / "metrics.json");
  if (signal == 0 && status <= 1 && is_scored)
    return {status == 0 ? RunStatus::kOk : RunStatus::kMissed};
  if (status == 2 || status == 3) {
    std::string error = is_scored ? RunRecord::Load(run_folder / "metrics.json").failure : "";
    if (error.empty()) error = ended.LastError();
    if (!error.empty()) return {RunStatus::kError, OneLine(error)};
  }
  return {RunStatus::kCrashed, "it " + ended.ending.InWords()};
}

RunStatus Conclude(const SweepFolder& folder, const RunManner& manner,
                   const ForkPool::Ended& ended) {
  const fs::path run_folder = folder.RunFolder(ended.id);
  const RunOutcome outcome = Classify(ended, run_folder, manner);
  const bool keeps_all =
      manner.keep == RunManner::Keep::kAll ||
      (manner.keep == RunManner::Keep::kFailed && outcome.status != RunStatus::kOk);
  if (!keeps_all) {
    for (const char* name : {"estimate", "truth", "stages", "report.html"})
      fs::remove_all(run_folder / name);
  }
  if (keeps_all || !IsComplete(outcome.status))
    detail::WriteFile(run_folder / "log.txt", ended.output);
  folder.SaveOutcome(ended.id, outcome.status, outcome.message);
  return outcome.status;
}

}  // namespace

void Count(RunStatus status, SweepTally& tally) {
  if (status == RunStatus::kOk) ++tally.ok;
  if (status == RunStatus::kMissed) ++tally.missed;
  if (!IsComplete(status)) ++tally.failed;
}

void RunLocally(const SweepFolder& folder, const SweepPlan& plan,
                const std::vector<std::int64_t>& runs, std::optional<int> jobs,
                const SweepHooks& hooks, SweepTally& tally) {
  const std::size_t at_once = jobs.value_or(std::max(1, UsableCores() / plan.manner.threads));
  std::optional<Time> limit;
  if (plan.manner.timeout_s) limit = FromSeconds(*plan.manner.timeout_s);

  ForkPool pool;
  auto next = runs.begin();
  while (hooks.interruption() == 0 && (next != runs.end() || pool.size() > 0)) {
    for (; next != runs.end() && pool.size() < at_once; ++next) {
      folder.Forget(*next);
      pool.Start(*next, limit, [&] {
        fs::current_path(plan.working_folder);
        return hooks.run_command(ArgumentsInSweep(folder, plan, *next));
      });
    }
    for (const ForkPool::Ended& ended : pool.Wait()) {
      if (!WasStoppedFromOutside(ended.ending)) Count(Conclude(folder, plan.manner, ended), tally);
    }
    hooks.on_progress(tally);
  }
}

}  // namespace skopos::runner
