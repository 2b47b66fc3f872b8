#include <fmt/format.h>

#include "commands.hpp"
#include "interrupt.hpp"
#include "record_flags.hpp"
#include "scenario_flags.hpp"
#include "skopos/core/error.hpp"
#include "skopos/runner/detail/session.hpp"
#include "terminal.hpp"
#include "view_flags.hpp"

namespace skopos::cli {
namespace {

constexpr int kMaxThreads = 1024;

class RunCommand : public Command {
 public:
  explicit RunCommand(bool is_view) : view_(is_view) {}

  void Declare(Arguments& arguments) override {
    arguments.Add("SCENARIO", "", scenario_, "A file, or the name of a shipped scenario");
    if (!view_.wants_window()) arguments.Require("SCENARIO");
    flags_.Declare(arguments);
    flags_.DeclareHardware(arguments);
    record_.Declare(arguments);
    arguments.Add("--out", "DIR", options_.out,
                  "A new or empty folder, or an earlier run's (default: runs/SCENARIO-N)");
    arguments.Add("--threads", "N", threads_,
                  "The estimates do not depend on it (default: every core)");
    arguments.AddFlag("--profile", options_.profile,
                      "Print time and memory per stage, and write trace.json for Perfetto");
    arguments.AddFlag("--no-report", no_report_, "Write no report.html");
    view_.Declare(arguments);
  }

  int Run() override { return record_.Conclude(RunSession()); }

 private:
  int RunSession() {
    if (threads_ && (*threads_ < 1 || *threads_ > kMaxThreads)) {
      throw InputError(fmt::format("--threads: {} is out of range: it must be from 1 to {}",
                                   *threads_, kMaxThreads));
    }
    options_.threads = threads_.value_or(0);
    options_.report = !no_report_;
    options_.command = CommandLine();
    options_.video = view_.Video(record_.overwrite());
    options_.on_event = [this](const Stamped<Event>& event) { Announce(event); };
    options_.on_warning = [this](std::string_view warning) {
      progress_.Clear();
      PrintError(fmt::format("warning: {}", warning));
    };

    return view_.wants_window() ? RunInWindow() : RunInTerminal();
  }

  std::unique_ptr<Rig> OpenRig(const runner::Scenario& scenario) {
    return record_.Apply(scenario, runner::OpenRig(scenario));
  }

  int RunInTerminal() {
    runner::Scenario scenario = runner::LoadScenario(flags_.Request(*scenario_));
    std::unique_ptr<Rig> rig = OpenRig(scenario);
    CatchInterrupts();
    runner::Session session(std::move(scenario), std::move(rig), options_);
    session_ = &session;
    while (Interruption() == 0 && session.Step()) {
      if (progress_.IsDue() && !is_asking_)
        progress_.Show(session.progress(), fmt::format("{:.1f} s", ToSeconds(session.elapsed())));
    }
    progress_.Clear();
    return Conclude(session.Finish(), session.folder());
  }

  int RunInWindow() {
    const viewer::Result result =
        view_.Show({.scenario = flags_.Request(scenario_.value_or("")),
                    .session = options_,
                    .open_rig = std::bind_front(&RunCommand::OpenRig, this)});
    if (result.record) return Conclude(*result.record, result.folder);
    return Interruption() != 0 ? 128 + Interruption() : kDone;
  }

  int Conclude(const runner::RunRecord& record, const std::filesystem::path& folder) const {
    const int status = PrintResult(record, options_.profile);
    if (options_.profile) Print(fmt::format("Trace: {}\n", (folder / "trace.json").string()));
    Print(fmt::format("Report: {}\n",
                      (folder / (no_report_ ? "metrics.json" : "report.html")).string()));
    if (record.ending != runner::RunRecord::Ending::kInterrupted) return status;
    if (Interruption() != 0) return 128 + Interruption();
    // The window was closed before the end.
    return record.Count(runner::Judgement::Status::kMissed) > 0 ? kExpectationMissed : kDone;
  }

  void Announce(const Stamped<Event>& event) {
    if (event->message.empty()) return;
    progress_.Clear();
    is_asking_ = event->kind == "question";
    // A window has its own clock, and may go back.
    const std::string time =
        session_ != nullptr ? fmt::format("{:7.2f} s  ", ToSeconds(session_->elapsed())) : "";
    Print(fmt::format("{}{}\n", time, Printable(event->message)));
  }

  std::optional<std::string> scenario_;
  ScenarioFlags flags_;
  RecordFlags record_;
  ViewFlags view_;
  std::optional<int> threads_;
  bool no_report_ = false;
  runner::SessionOptions options_;
  ProgressBar progress_;
  bool is_asking_ = false;  // The bar would overwrite what the user types.
  const runner::Session* session_ = nullptr;
};

}  // namespace

std::unique_ptr<Command> MakeRun() { return std::make_unique<RunCommand>(false); }
std::unique_ptr<Command> MakeView() { return std::make_unique<RunCommand>(true); }

}  // namespace skopos::cli
