#include <benchmark/benchmark.h>
#include <unistd.h>

#include "../../tests/hw/stop_trial.hpp"

namespace skopos::test {
namespace {

constexpr double kLimitMs = 300;

// The time is from the cause until the base has the stop, on the slowest of the three models.
void StopLatency(benchmark::State& state, const std::string& cause) {
  const std::filesystem::path folder =
      std::filesystem::temp_directory_path() / fmt::format("skopos-stop-{}", getpid());
  while (state.KeepRunning()) {
    Time slowest{};
    for (const char* model : {"kobuki", "create2", "text"}) {
      std::filesystem::create_directory(folder);
      const std::optional<Time> latency = TryStop(model, cause, folder);
      std::filesystem::remove_all(folder);
      if (!latency) return state.SkipWithError("no stop came");
      slowest = std::max(slowest, *latency);
    }
    state.SetIterationTime(ToSeconds(slowest));
    state.counters["share_of_limit"] = 1e3 * ToSeconds(slowest) / kLimitMs;
  }
}

[[maybe_unused]] const bool kIsRegistered = [] {
  for (const std::string& cause : CausesOfAStop()) {
    benchmark::RegisterBenchmark(("StopLatency/" + cause).c_str(), StopLatency, cause)
        ->UseManualTime()
        ->Iterations(1)
        ->Unit(benchmark::kMillisecond);
  }
  return true;
}();

}  // namespace
}  // namespace skopos::test
