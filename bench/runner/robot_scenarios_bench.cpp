#include <benchmark/benchmark.h>
#include <fmt/format.h>
#include <unistd.h>

#include <filesystem>
#include <string>

#include "skopos/runner/detail/session.hpp"

namespace skopos::runner {
namespace {

// A whole run on one thread: loading, simulation, stages, files, scores and the report.
// `times_real_time` is simulated time over the processor's.
void RobotScenario(benchmark::State& state, const std::string& name) {
  const std::filesystem::path folder =
      std::filesystem::temp_directory_path() / fmt::format("skopos-bench-{}", getpid());
  double simulated_s = 0;
  while (state.KeepRunning()) {
    Scenario scenario = LoadScenario({.scenario = name});
    std::unique_ptr<Rig> rig = OpenRig(scenario);
    Session session(std::move(scenario), std::move(rig), {.out = folder, .threads = 1});
    while (session.Step()) {
    }
    if (!session.Finish().Passed()) state.SkipWithError("the scenario did not pass");
    simulated_s += ToSeconds(session.elapsed());
  }
  std::filesystem::remove_all(folder);
  state.counters["times_real_time"] = {simulated_s, benchmark::Counter::kIsRate};
}

BENCHMARK_CAPTURE(RobotScenario, dead_reckoning, "dead-reckoning")->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(RobotScenario, umbmark, "umbmark")->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(RobotScenario, calibrate, "calibrate")->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(RobotScenario, calibrate_online, "calibrate-online")
    ->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace skopos::runner
