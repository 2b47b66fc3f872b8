#include <fmt/format.h>

#include <set>

#include "commands.hpp"
#include "interrupt.hpp"
#include "scenario_flags.hpp"
#include "skopos/core/detail/files.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"
#include "skopos/hw/detail/hardware.hpp"
#include "skopos/runner/detail/emulation.hpp"
#include "skopos/runner/detail/shipped.hpp"
#include "terminal.hpp"

namespace skopos::cli {
namespace {

namespace fs = std::filesystem;

void CheckRange(const char* flag, double value, double min, double max) {
  if (value >= min && value <= max) return;
  throw InputError(
      fmt::format("{}: {} is out of range: it must be from {} to {}", flag, value, min, max));
}

// It works from any folder, but for relative paths inside --set.
std::string ConnectingCommand(const runner::ScenarioRequest& request,
                              const runner::Scenario& scenario, const hw::Emulator& emulator,
                              double pace) {
  std::vector<std::string> words;
  for (const auto& [name, value] : emulator.environment())
    words.push_back(fmt::format("{}={}", name, value));
  if (!words.empty()) words.insert(words.begin(), "env");
  const bool is_file = fs::exists(request.scenario);
  words.insert(words.end(),
               {runner::ProgramPath(), "run",
                is_file ? fs::absolute(request.scenario).string() : request.scenario, "--hw"});
  const auto add = [&](const char* flag, const std::string& value) {
    words.insert(words.end(), {flag, value});
  };
  if (emulator.port()) add("--port", *emulator.port());
  if (request.seed) add("--seed", std::to_string(*request.seed));
  for (const std::string& assignment : request.sets) add("--set", assignment);
  for (const fs::path& plugin : request.plugins) add("--plugin", fs::absolute(plugin));
  if (scenario.duration_s) add("--duration", fmt::format("{:g}", *scenario.duration_s / pace));
  for (std::string& word : words) word = detail::ShellQuote(word);
  return detail::Join(words, " ");
}

class EmulateCommand : public Command {
 public:
  void Declare(Arguments& arguments) override {
    arguments.Add("SCENARIO", "", scenario_, "A file, or the name of a shipped scenario");
    flags_.Declare(arguments);
    arguments.Add("--out", "DIR", out_, "A new or empty folder for the truth, for `skopos score`");
    arguments.Add("--log", "FILE", log_file_,
                  "A new CSV file for each wheel speed that the base takes");
    arguments.Add("--pace", "SHARE", options_.pace,
                  "Of real time; 0.5 for a slow computer (default: 1)");
    arguments.Add("--corrupt", "SHARE", options_.corrupt_share, "Of the base's bytes, to change");
    arguments.Add("--lose", "SHARE", options_.lost_share, "Of the base's bytes, to leave out");
    arguments.AddFlag("--wraps", options_.wraps, "Start counters and clocks just before they wrap");
    arguments.Add("--fault", "KIND:START:FOR", faults_,
                  "[camera-|base-]stall or unplug, bump, cliff or wheel-drop; times in seconds");
    arguments.Add("--kinect", "DEFECT", options_.kinect_defect,
                  detail::Join(hw::KinectDefects(), ", "));
  }

  int Run() override {
    const runner::ScenarioRequest request = flags_.Request(scenario_);
    const runner::Scenario scenario = runner::LoadScenario(request);
    Prepare();
    CatchInterrupts();
    runner::Emulation emulation(scenario, options_, out_);
    if (log_file_) log_.emplace(*log_file_).Write("time,left_m_per_s,right_m_per_s\n");
    const hw::Emulator& emulator = emulation.emulator();
    Print(fmt::format(
        "Emulating {}. Its time starts when a driver connects, as this one does:\n\n{}\n\n"
        "It ends with its scene, or with Ctrl-C.\n",
        scenario.name, ConnectingCommand(request, scenario, emulator, options_.pace)));

    bool had_client = false;
    while (Interruption() == 0 && emulation.Step()) {
      if (emulator.has_client() == had_client) continue;
      had_client = !had_client;
      Print(fmt::format("{:7.2f} s  a driver has {}\n", ToSeconds(emulator.elapsed()),
                        had_client ? "connected" : "left"));
    }
    emulation.Finish();
    if (log_) log_->Close();
    Print(fmt::format("Served {:.1f} s, and fell {:.1f} s behind its pace.\n",
                      ToSeconds(emulator.elapsed()), ToSeconds(emulator.lag())));
    if (out_)
      Print(fmt::format("Score a run with: skopos score RUN --truth {}\n",
                        detail::ShellQuote(out_->string())));
    return kDone;
  }

 private:
  void Prepare() {
    CheckRange("--pace", options_.pace, 0.05, 1);
    CheckRange("--corrupt", options_.corrupt_share, 0, 1);
    CheckRange("--lose", options_.lost_share, 0, 1);
    for (const std::string& fault : faults_)
      options_.faults.push_back(hw::EmulatedFault::Parse(fault));
    if (log_file_ && fs::exists(*log_file_)) {
      throw InputError(fmt::format("--log: {} exists; name a new file", log_file_->string()));
    }
    options_.on_complaint = [this](const std::string& complaint) {
      if (complaints_.insert(complaint).second) PrintError("the driver is at fault: " + complaint);
    };
    options_.on_wheels = [this](double left_m_per_s, double right_m_per_s) {
      if (!log_) return;
      log_->Write(fmt::format("{},{:.4f},{:.4f}\n", detail::FormatTime(hw::HostNow()), left_m_per_s,
                              right_m_per_s));
      log_->Flush();
    };
  }

  std::string scenario_;
  ScenarioFlags flags_;
  std::optional<fs::path> out_;
  std::optional<fs::path> log_file_;
  std::vector<std::string> faults_;
  hw::EmulatorOptions options_;
  std::optional<detail::OutputFile> log_;
  std::set<std::string> complaints_;
};

}  // namespace

std::unique_ptr<Command> MakeEmulate() { return std::make_unique<EmulateCommand>(); }

}  // namespace skopos::cli
