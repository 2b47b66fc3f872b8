#include "skopos/runner/detail/sweep.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "experiments/results_file.hpp"
#include "folder/run_folder.hpp"
#include "skopos/core/detail/files.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"
#include "sweep/findings.hpp"
#include "sweep/lists.hpp"
#include "sweep/local.hpp"
#include "sweep/preflight.hpp"
#include "sweep/slurm.hpp"
#include "sweep/sweep_report.hpp"

namespace skopos::runner {
namespace {

namespace fs = std::filesystem;

constexpr int kMaxJobs = 4096;

bool NamesFolder(const SweepRequest& request) {
  return request.scenarios.size() == 1 && SweepFolder::IsOne(request.scenarios.front());
}

void CheckFlags(const SweepRequest& request) {
  const auto refuse_if = [](bool is_wrong, const std::string& message) {
    if (is_wrong) throw InputError(message);
  };
  refuse_if(request.jobs && (*request.jobs < 1 || *request.jobs > kMaxJobs),
            fmt::format("--jobs must be from 1 to {}", kMaxJobs));
  refuse_if(request.tasks && *request.tasks < 1, "--tasks must be at least 1");
  refuse_if(!request.slurm && (request.detach || request.tasks || !request.sbatch_flags.empty()),
            "--detach, --tasks and --sbatch go with --slurm");
  refuse_if(request.shard && request.slurm, "--slurm makes its own shards; leave out --shard");
  refuse_if(request.shard && request.restart,
            "--restart would discard the other shards' runs; remove the folder first instead");
  refuse_if(request.shard && !request.out && !NamesFolder(request),
            "--shard needs --out, so that the shards meet in one folder");
  for (const std::string& flag : request.sbatch_flags) {
    refuse_if(!flag.starts_with('-'), fmt::format("--sbatch: {} is no flag; write it as in "
                                                  "--sbatch=--partition=short",
                                                  detail::Quote(flag)));
  }
  const ScenarioRequest& common = request.common;
  const bool describes_runs = request.seeds || !request.varied.empty() || request.out ||
                              !request.replays.empty() || !common.sets.empty() || common.seed ||
                              common.duration_s || common.realtime || !common.plugins.empty();
  refuse_if(NamesFolder(request) && describes_runs,
            fmt::format("{} is a sweep, whose runs are settled; to add seeds, repeat the command "
                        "that began it",
                        request.scenarios.front()));
  if (request.slurm) RequireSlurm();
}

// Brings the folder and the plan together, or refuses to.
void Settle(const SweepFolder& folder, const SweepPlan& plan, const SweepRequest& request) {
  if (request.restart) {
    folder.Claim(0, kMaxSweepRuns);
    folder.ForgetAll();
  } else if (!NamesFolder(request) && SweepFolder::IsOne(folder.path())) {
    const std::string difference = WhyUnlike(folder.LoadPlan(), plan);
    if (!difference.empty()) {
      throw InputError(
          fmt::format("{} holds another sweep: {}. Give another --out, or --restart to discard it",
                      folder.path().string(), difference));
    }
  }
}

// Counts the shard's runs that are done, and returns the others.
std::vector<std::int64_t> TakeStock(const SweepFolder& folder, std::int64_t first, std::int64_t end,
                                    bool retry, SweepTally& tally) {
  tally.total = end - first;
  std::vector<std::int64_t> runs;
  for (std::int64_t run = first; run < end; ++run) {
    const std::optional<RunOutcome> outcome = folder.LoadOutcome(run);
    if (outcome && (IsComplete(outcome->status) || !retry)) {
      Count(outcome->status, tally);
    } else {
      runs.push_back(run);
    }
  }
  return runs;
}

// Of shards that share a folder only the last gathers, so that the cost does not grow with their
// number. One that has a folder to itself gathers its own runs.
bool IsForShardToGather(const SweepFolder& folder, const SweepPlan& plan, std::int64_t own_runs) {
  const std::int64_t begun = folder.CountRunFolders();
  if (begun <= own_runs) return true;
  if (begun < plan.RunCount()) return false;
  for (std::int64_t run = plan.RunCount(); run-- > 0;) {
    if (!folder.IsDone(run)) return false;
  }
  return true;
}

void Gather(const SweepFolder& folder, const SweepPlan& plan, SweepOutcome& outcome) {
  folder.ClaimResults();
  RunTable table{.keys = plan.design.Keys()};
  for (std::int64_t setting = 0; setting < plan.design.SettingCount(); ++setting)
    table.settings.push_back(plan.design.Values(setting));
  SweepTally tally{.total = plan.RunCount()};
  for (std::int64_t run = 0; run < plan.RunCount(); ++run) {
    const std::optional<RunOutcome> ended = folder.LoadOutcome(run);
    if (!ended) continue;
    table.Add({run + 1, static_cast<std::size_t>(plan.SettingOf(run)), plan.SeedOf(run),
               ended->status, ended->message},
              ended->record);
    Count(ended->status, tally);
  }

  SaveResults(table, [&](std::int64_t number) { return plan.Command(number - 1); }, folder.path());
  SaveSummary(table, folder.path() / "summary.csv");
  if (plan.manner.report)
    detail::WriteFile(folder.path() / "report.html", RenderSweepReport(table, plan, tally));
  outcome.is_gathered = true;
  outcome.summary = SummaryTable(table);
  outcome.findings = Findings(table);
}

}  // namespace

std::string SweepTally::InWords() const {
  std::string words = done() == total ? fmt::format("{} run{}", total, total == 1 ? "" : "s")
                                      : fmt::format("{} of {} runs", done(), total);
  words += fmt::format(": {} ok", ok);
  if (missed > 0) words += fmt::format(", {} missed an expectation", missed);
  if (failed > 0) words += fmt::format(", {} did not finish", failed);
  return words;
}

SweepOutcome RunSweep(const SweepRequest& request, const SweepHooks& hooks) {
  CheckFlags(request);
  const Shard shard = request.shard ? Shard::Parse(*request.shard) : Shard();
  const bool is_stored = NamesFolder(request);
  SweepPlan plan =
      is_stored ? SweepFolder(request.scenarios.front()).LoadPlan() : SweepPlan::From(request);
  plan.manner.Adopt(request);
  const bool is_new = !is_stored || request.restart;
  if (is_new && !Preflight(hooks, plan)) return {};

  SweepOutcome outcome;
  if (is_stored || request.out) {
    outcome.folder = request.out.value_or(request.scenarios.front());
  } else {
    outcome.folder =
        MakeNumberedFolder(fs::path(request.scenarios.front()).stem().string() + "-sweep");
  }
  const SweepFolder folder(outcome.folder);
  const std::int64_t first = shard.First(plan.RunCount());
  const std::int64_t end = shard.End(plan.RunCount());
  if (!request.slurm) folder.Claim(first, end);
  Settle(folder, plan, request);
  const std::vector<std::int64_t> runs =
      TakeStock(folder, first, end, request.retry, outcome.tally);
  if (!is_new && !CheckUnchanged(plan, runs, hooks)) return outcome;
  folder.SavePlan(plan);
  if (outcome.tally.done() > 0)
    hooks.say(fmt::format("{} of {} runs are already done", outcome.tally.done(), end - first));

  if (request.slurm) {
    for (const std::int64_t run : runs) {
      if (request.retry && folder.IsDone(run)) folder.Forget(run);
    }
    folder.Release();
    RunOnSlurm(folder, plan, runs, request, hooks, outcome.tally);
    if (request.detach && !runs.empty()) return outcome;
  } else {
    RunLocally(folder, plan, runs, request.jobs, hooks, outcome.tally);
  }
  if (!request.shard || IsForShardToGather(folder, plan, end - first))
    Gather(folder, plan, outcome);
  return outcome;
}

}  // namespace skopos::runner
