#include "skopos/hw/detail/doctor.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "commands.hpp"
#include "skopos/core/error.hpp"
#include "skopos/runner/detail/wanted_hardware.hpp"
#include "terminal.hpp"

namespace skopos::cli {
namespace {

using Grade = hw::Finding::Grade;

// Returns how many are problems.
int Show(const hw::Examination& examination, bool is_needed) {
  constexpr std::array kWords = {"ok", "note", "PROBLEM"};
  int problems = 0;
  for (const hw::Finding& finding : examination.findings) {
    const Grade grade = is_needed ? finding.grade : std::min(finding.grade, Grade::kNote);
    problems += grade == Grade::kProblem ? 1 : 0;
    Print(fmt::format("  {:8} {:14} {}\n", kWords[static_cast<int>(grade)], finding.subject,
                      Printable(finding.fact)));
    if (!finding.cure.empty()) Print(fmt::format("{:26}-> {}\n", "", Printable(finding.cure)));
  }
  return problems;
}

class DoctorCommand : public Command {
 public:
  void Declare(Arguments& arguments) override {
    arguments.Add("SCENARIO", "", scenario_,
                  "Check the devices that it needs (default: whatever is there)");
    arguments.Add("--port", "DEV", request_.port, "The base's terminal, such as /dev/ttyUSB0");
    arguments.Add("--set", "KEY=VALUE", request_.sets, "Beats the scenario, as for `run`");
    arguments.Add("--plugin", "LIB", request_.plugins, "Load a plugin's drivers");
  }

  int Run() override {
    const hw::Wanted wanted = WhatIsWanted();
    Print("Checking the hardware. Nothing will move.\n\n");
    hw::Examination camera;
    hw::Examination base;
    if (wanted.camera) camera = hw::ExamineCamera(wanted);
    if (wanted.base) base = hw::ExamineBase(wanted, /*any_model=*/!scenario_);

    // Without a scenario, one device will do.
    const bool needs_all = scenario_ || !(camera.is_there || base.is_there);
    int problems = Show(camera, needs_all || camera.is_there);
    problems += Show(base, needs_all || base.is_there);
    Print(problems == 0
              ? "\nReady for `skopos run SCENARIO --hw`.\n"
              : fmt::format("\n{} to mend. Without devices, try `skopos emulate SCENARIO`.\n",
                            problems == 1 ? "1 problem" : fmt::format("{} problems", problems)));
    return problems == 0 ? kDone : kFault;
  }

 private:
  hw::Wanted WhatIsWanted() {
    if (scenario_) {
      request_.scenario = *scenario_;
      return runner::WantedHardware(runner::LoadScenario(request_));
    }
    if (!request_.sets.empty() || !request_.plugins.empty()) {
      throw InputError("--set and --plugin need a scenario, as in `skopos doctor guidance`");
    }
    hw::Wanted wanted{hw::WantedCamera(), hw::WantedBase()};
    wanted.options.base.port = request_.port;
    return wanted;
  }

  std::optional<std::string> scenario_;
  runner::ScenarioRequest request_;
};

}  // namespace

std::unique_ptr<Command> MakeDoctor() { return std::make_unique<DoctorCommand>(); }

}  // namespace skopos::cli
