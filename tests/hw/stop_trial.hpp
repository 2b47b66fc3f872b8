#pragma once

#include <fcntl.h>
#include <sys/resource.h>

#include <csignal>
#include <fstream>

#include "fake_rig.hpp"
#include "skopos/core/detail/child_process.hpp"
#include "skopos/core/detail/descriptor.hpp"
#include "skopos/hw/detail/emulator.hpp"
#include "skopos/hw/detail/hardware.hpp"
#include "skopos/runner/detail/shipped.hpp"

// The tests check with this that a stop arrives, and the benchmarks how soon.
namespace skopos::test {

inline const std::map<std::string, int> kStoppingSignals = {
    {"SIGINT", SIGINT},   {"SIGTERM", SIGTERM}, {"SIGHUP", SIGHUP},  {"SIGQUIT", SIGQUIT},
    {"SIGSTOP", SIGSTOP}, {"SIGSEGV", SIGSEGV}, {"SIGKILL", SIGKILL}};

inline std::vector<std::string> CausesOfAStop() {
  std::vector<std::string> causes = {"bump",  "cliff",     "wheel_drop", "lost_feedback",
                                     "stall", "exception", "end",        "nan"};
  for (const auto& [name, number] : kStoppingSignals) causes.push_back(name);
  return causes;
}

inline constexpr const char* kRecklessStage = R"(
import os, time, skopos

class Reckless(skopos.Stage):
    name = "reckless"
    needs = [skopos.WheelTicks]

    def step(self, context):
        context.send(skopos.Drive(0.2))
        if os.path.exists("stall"): time.sleep(15)
        if os.path.exists("exception"): raise RuntimeError("broken")
        if os.path.exists("end"): context.end_run()
        if os.path.exists("nan"): context.send(skopos.Drive(float("nan")))
)";

// Has the program drive a base at speed from an empty folder, and brings the cause about. Returns
// how long it then took until the base was told to stop for good; absent if it never was.
inline std::optional<Time> TryStop(const std::string& model, const std::string& cause,
                                   const std::filesystem::path& folder) {
  constexpr Time kPatience = std::chrono::seconds(60);
  constexpr Time kForGood = std::chrono::milliseconds(700);
  double speed_m_per_s = 0;
  Time changed{};
  int stops = 0;
  FakeBase base(model);
  hw::Emulator emulator(base,
                        {.base_model = model, .on_wheels = [&](double left, double /*right*/) {
                           stops = left == 0 ? stops + 1 : 0;
                           if (std::exchange(speed_m_per_s, left) != left) changed = hw::HostNow();
                         }});
  const auto serve_until = [&](const auto& is_met) {
    const Time end = hw::HostNow() + kPatience;
    while (!is_met() && hw::HostNow() < end) emulator.Step();
    return is_met();
  };

  std::ofstream(folder / "reckless.py") << kRecklessStage;
  std::ofstream(folder / "drive.yaml")
      << "{plugins: [reckless.py], pipeline: [reckless], rig: {bases: {robot: {model: " << model
      << "}}}, hardware: {connect_timeout: 30}}";
  const rlimit no_core{0, 0};
  setrlimit(RLIMIT_CORE, &no_core);
  std::signal(SIGQUIT, SIG_DFL);  // A shell ignores it for a job in the background.
  std::signal(SIGHUP, SIG_DFL);
  const detail::Descriptor log(open((folder / "log").c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0600),
                               "log");
  detail::ChildProcess program({{runner::ProgramPath().replace_filename("skopos"), "run",
                                 "drive.yaml", "--hw", "--port", *emulator.port(), "--no-report"},
                                {},
                                {{1, log.get()}, {2, log.get()}},
                                folder});
  if (!serve_until([&] { return speed_m_per_s == 0.2; })) return std::nullopt;

  const Time start = hw::HostNow();
  if (kStoppingSignals.contains(cause)) program.Signal(kStoppingSignals.at(cause));
  base.bump = cause == "bump";
  base.cliff = cause == "cliff";
  base.wheel_drop = cause == "wheel_drop";
  base.is_silent = cause == "lost_feedback";
  std::ofstream(folder / cause).close();
  // A base's own timeout stops it once. Only the host says so again.
  const int least_stops = model == "create2" ? 1 : 2;
  if (!serve_until([&] { return stops >= least_stops && hw::HostNow() - changed > kForGood; }))
    return std::nullopt;
  return changed - start;
}

}  // namespace skopos::test
