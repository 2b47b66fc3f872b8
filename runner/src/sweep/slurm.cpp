#include "sweep/slurm.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <thread>

#include "experiments/labels.hpp"
#include "skopos/core/detail/child_process.hpp"
#include "skopos/core/detail/files.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"
#include "skopos/runner/detail/shipped.hpp"
#include "sweep/lists.hpp"
#include "sweep/local.hpp"
#include "sweep/scratch_file.hpp"

namespace skopos::runner {
namespace {

namespace fs = std::filesystem;
using namespace std::chrono_literals;

constexpr int kUsualTasks = 1000;
constexpr Time kLongestPause = 15s;  // Between questions to a controller that many users share.
constexpr int kMaxFailedQuestions = 20;

// Returns what the command printed. Throws with what it complained of.
std::string Call(const std::vector<std::string>& arguments) {
  const ScratchFile out;
  const ScratchFile err;
  const detail::ChildProcess::Ending ending =
      detail::ChildProcess(
          {.arguments = arguments, .descriptors = {{1, out.descriptor()}, {2, err.descriptor()}}})
          .Wait();
  if (ending.status == 0 && ending.signal == 0) return std::string(detail::Trim(out.Read()));
  throw std::runtime_error(fmt::format("{} {}: {}", arguments.front(), ending.InWords(),
                                       Shorten(detail::Trim(err.Read()), 500)));
}

std::optional<std::int64_t> NumberAfter(std::string_view text, std::string_view key) {
  const std::size_t at = text.find(key);
  if (at == std::string_view::npos) return std::nullopt;
  text.remove_prefix(at + key.size());
  text.remove_prefix(std::min(text.find_first_not_of(" ="), text.size()));
  return detail::ParseInteger(text.substr(0, text.find_first_not_of("0123456789")));
}

// A sweep's job is known by a name that comes from its folder, so there is no number to lose.
class JobArray {
 public:
  explicit JobArray(const SweepFolder& folder)
      : folder_(folder.absolute()),
        name_(fmt::format("skopos-{:016x}", std::hash<std::string>()(folder_))),
        user_(fmt::format("--user={}", getuid())) {}

  bool IsQueued() const {
    return !Call({"squeue", "--noheader", "--format=%F", "--name=" + name_, user_}).empty();
  }

  void Cancel() const { Call({"scancel", "--name=" + name_, user_}); }

  // Returns the job's number.
  std::string Submit(const std::vector<std::int64_t>& tasks, std::int64_t shards, int threads,
                     const SweepRequest& request) const {
    const fs::path script = folder_ / "slurm" / "job.sh";
    detail::WriteFile(script, Script(shards));
    std::string array = "--array=" + FormatRanges(tasks, "-");
    if (request.jobs) array += fmt::format("%{}", *request.jobs);
    std::vector<std::string> arguments = {"sbatch", fmt::format("--cpus-per-task={}", threads),
                                          "--output=" + LogPattern()};
    arguments.insert(arguments.end(), request.sbatch_flags.begin(), request.sbatch_flags.end());
    arguments.insert(arguments.end(), {"--parsable", "--job-name=" + name_, array, script});
    return detail::Split(detail::Split(Call(arguments), '\n').back(), ';').front();
  }

 private:
  // The user's values are not in it: a task reads them from sweep.yaml.
  std::string Script(std::int64_t shards) const {
    return fmt::format(R"(#!/bin/sh
# One task of a Skopos sweep. A missed expectation, which is status 1, is no failure of the job.
{} sweep {} --jobs 1 --shard "$((SLURM_ARRAY_TASK_ID + 1))/{}"
status=$?
[ "$status" -eq 1 ] || exit "$status"
)",
                       detail::ShellQuote(ProgramPath().string()),
                       detail::ShellQuote(folder_.string()), shards);
  }

  // Slurm reads '%' in the path as a pattern, and cannot be made to keep a backslash.
  std::string LogPattern() const {
    if (folder_.string().find('\\') != std::string::npos) return "/dev/null";
    return detail::Join(detail::Split(folder_.string(), '%'), "%%") + "/slurm/%A_%a.log";
  }

  fs::path folder_;
  std::string name_;
  std::string user_;
};

// Those of the shards that hold any of the runs, which rise.
std::vector<std::int64_t> TasksFor(const std::vector<std::int64_t>& runs, std::int64_t shards,
                                   std::int64_t run_count) {
  std::vector<std::int64_t> tasks;
  for (Shard shard{0, shards}; shard.index < shards; ++shard.index) {
    const auto run = std::ranges::lower_bound(runs, shard.First(run_count));
    if (run != runs.end() && *run < shard.End(run_count)) tasks.push_back(shard.index);
  }
  return tasks;
}

// Takes the runs that are done out of `runs`, until the job has left the queue.
void Watch(const JobArray& job, const SweepFolder& folder, const SweepHooks& hooks,
           std::vector<std::int64_t>& runs, SweepTally& tally) {
  int failures = 0;
  bool is_queued = true;
  for (Time pause = 300ms; is_queued; pause = std::min(pause * 5 / 4, kLongestPause)) {
    for (Time slept{}; slept < pause && hooks.interruption() == 0; slept += 100ms) {
      hooks.on_progress(tally);
      std::this_thread::sleep_for(100ms);
    }
    if (hooks.interruption() != 0) return;
    try {
      is_queued = job.IsQueued();
      failures = 0;
    } catch (const std::runtime_error&) {
      if (++failures == kMaxFailedQuestions) throw;
    }
    std::erase_if(runs, [&](std::int64_t run) {
      const std::optional<RunOutcome> outcome = folder.LoadOutcome(run);
      if (outcome) Count(outcome->status, tally);
      return outcome.has_value();
    });
  }
}

}  // namespace

void RequireSlurm() {
  for (const char* command : {"sbatch", "squeue", "scontrol", "scancel"}) {
    if (detail::FindProgram(command)) continue;
    throw InputError(fmt::format(
        "--slurm: there is no {} on the PATH; for another scheduler, use --shard I/N", command));
  }
}

std::int64_t ArrayLimit(std::string_view configuration) {
  std::int64_t limit = NumberAfter(configuration, "MaxArraySize").value_or(kUsualTasks);
  for (const char* key : {"max_array_tasks", "MaxJobCount"})
    limit = std::min(limit, NumberAfter(configuration, key).value_or(limit));
  return limit;
}

void RunOnSlurm(const SweepFolder& folder, const SweepPlan& plan, std::vector<std::int64_t> runs,
                const SweepRequest& request, const SweepHooks& hooks, SweepTally& tally) {
  if (runs.empty()) return;
  const JobArray job(folder);
  if (job.IsQueued()) {
    hooks.say("This sweep's Slurm job is still there");
    if (request.detach) return;
    Watch(job, folder, hooks, runs, tally);
  }
  if (!runs.empty() && hooks.interruption() == 0) {
    const std::int64_t limit = ArrayLimit(Call({"scontrol", "show", "config"}));
    if (limit < 1) throw std::runtime_error("this cluster takes no job arrays; use --shard I/N");
    const std::int64_t shards =
        std::min<std::int64_t>({limit, request.tasks.value_or(kUsualTasks), plan.RunCount()});
    const std::vector<std::int64_t> tasks = TasksFor(runs, shards, plan.RunCount());
    const std::string number = job.Submit(tasks, shards, plan.manner.threads, request);
    hooks.say(fmt::format("Slurm job {}: {} task{}, with logs in {}", number, tasks.size(),
                          tasks.size() == 1 ? "" : "s", (folder.path() / "slurm").string()));
    if (request.detach) return;
    Watch(job, folder, hooks, runs, tally);
  }
  if (hooks.interruption() != 0 && hooks.interruption() != SIGHUP) job.Cancel();
}

}  // namespace skopos::runner
