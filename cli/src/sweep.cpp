#include "skopos/runner/detail/sweep.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "command_line.hpp"
#include "commands.hpp"
#include "interrupt.hpp"
#include "scenario_flags.hpp"
#include "skopos/core/detail/text.hpp"
#include "terminal.hpp"

namespace skopos::cli {
namespace {

constexpr std::size_t kMaxShownRows = 60;
constexpr std::size_t kMaxShownFindings = 12;

class SweepCommand : public Command {
 public:
  void Declare(Arguments& arguments) override {
    arguments.Add("SCENARIO", "", request_.scenarios,
                  "One or more scenarios; or the folder of a sweep, to resume it");
    arguments.Add("--seeds", "A..B", request_.seeds, "Such as 1..20 or 3,7,10..12");
    arguments.Add("--vary", "KEY=V1,V2", request_.varied,
                  "As --set, with a run for each value; several give every combination");
    flags_.Declare(arguments, &request_.replays);
    arguments.Add("--out", "DIR", request_.out,
                  "A new or empty folder, or this sweep's (default: runs/SCENARIO-sweep-N)");
    arguments.Add("--jobs", "N", request_.jobs, "Runs at a time (default: enough for every core)");
    arguments.Add("--threads", "N", request_.threads, "For each run (default: 1)");
    arguments.Add("--timeout", "S", request_.timeout_s, "Stop a run that takes longer than this");
    arguments.Add("--keep", "WHAT", request_.keep,
                  "scores (default); or the whole folders of `failed` runs, or of `all`");
    arguments.Add("--record", "FILE.mcap", request_.record,
                  "Keep each run's samples, as recordings/N-FILE.mcap");
    arguments.AddFlag("--profile", request_.profile, "Keep a trace.json for each run");
    arguments.AddFlag("--no-report", request_.no_report, "Write no report.html");
    arguments.AddFlag("--retry", request_.retry, "Also repeat the runs that did not finish");
    arguments.AddFlag("--restart", request_.restart, "Discard the sweep that the folder holds");
    arguments.Add("--shard", "I/N", request_.shard, "Make only the Ith of N slices of the runs");
    arguments.AddFlag("--slurm", request_.slurm, "Submit the runs as a job array, and wait for it");
    arguments.Add("--sbatch", "FLAG", request_.sbatch_flags,
                  "Passed to sbatch, as in --sbatch=--time=30");
    arguments.Add("--tasks", "N", request_.tasks,
                  "At most this many tasks in the array (default: 1000, or the cluster's limit)");
    arguments.AddFlag("--detach", request_.detach,
                      "Do not wait; the last task gathers the results");
  }

  int Run() override {
    request_.common = flags_.Request("");
    CatchInterrupts();
    const runner::SweepOutcome outcome = runner::RunSweep(
        request_, {.run_command =
                       [](const std::vector<std::string>& words) {
                         return Dispatch({{"run", "", &MakeRun}}, words);
                       },
                   .interruption = &Interruption,
                   .on_progress = [this](const runner::SweepTally& tally) { Show(tally); },
                   .say =
                       [this](const std::string& line) {
                         progress_.Clear();
                         Print(Printable(line) + '\n');
                       }});
    progress_.Clear();
    if (!outcome.folder.empty()) PrintOutcome(outcome);

    const runner::SweepTally& tally = outcome.tally;
    if (Interruption() != 0) return 128 + Interruption();
    if (request_.detach && !outcome.is_gathered) return kDone;
    if (tally.failed > 0 || tally.done() < tally.total) return kFault;
    return tally.missed > 0 ? kExpectationMissed : kDone;
  }

 private:
  using Clock = std::chrono::steady_clock;

  void Show(const runner::SweepTally& tally) {
    if (!progress_.IsDue()) return;
    if (!start_) start_ = {Clock::now(), tally.done()};
    std::string status = fmt::format("{}/{}", tally.done(), tally.total);
    if (tally.ok < tally.done()) status += fmt::format(", {} not ok", tally.done() - tally.ok);
    if (const std::int64_t made = tally.done() - start_->second; made > 0) {
      const Time left = (Clock::now() - start_->first) / made * (tally.total - tally.done());
      const auto left_s = std::chrono::ceil<std::chrono::seconds>(left).count();
      status += fmt::format(", {}:{:02} left", left_s / 60, left_s % 60);
    }
    progress_.Show(static_cast<double>(tally.done()) / static_cast<double>(tally.total), status);
  }

  void PrintOutcome(const runner::SweepOutcome& outcome) const {
    const std::size_t rows = outcome.summary.rows.size();
    if (rows > 0 && rows <= kMaxShownRows) Print('\n' + FormatTable(outcome.summary));
    if (rows > kMaxShownRows) Print("\nThe summary is too long to show here; see summary.csv.\n");
    std::string text = outcome.findings.empty() ? "" : "\n";
    for (std::size_t i = 0; i < std::min(outcome.findings.size(), kMaxShownFindings); ++i)
      text += outcome.findings[i] + '\n';
    text += fmt::format("\n{}{}\n", request_.shard ? "Shard " + *request_.shard + ", " : "",
                        outcome.tally.InWords());
    const auto name_file = [&](const char* label, const char* name) {
      if (outcome.is_gathered && std::filesystem::exists(outcome.folder / name))
        text += fmt::format("{}: {}\n", label, (outcome.folder / name).string());
    };
    name_file("Results", "results.csv");
    name_file("Report", "report.html");
    if (outcome.tally.done() < outcome.tally.total) {
      text += fmt::format(
          "To go on: skopos sweep {}{}{}\n", detail::ShellQuote(outcome.folder.string()),
          request_.slurm ? " --slurm" : "", request_.shard ? " --shard " + *request_.shard : "");
    }
    Print(Printable(text));
  }

  runner::SweepRequest request_;
  ScenarioFlags flags_;
  ProgressBar progress_;
  std::optional<std::pair<Clock::time_point, std::int64_t>> start_;  // And the runs done by then.
};

}  // namespace

std::unique_ptr<Command> MakeSweep() { return std::make_unique<SweepCommand>(); }

}  // namespace skopos::cli
