// What Python stages and profiling cost. Each figure stands beside its baseline.
#include <benchmark/benchmark.h>

#include <ctime>

#include "folder/scratch_folder.hpp"
#include "session/pipeline.hpp"
#include "session/trace_file.hpp"
#include "skopos/core/detail/files.hpp"
#include "skopos/core/detail/trace_log.hpp"
#include "skopos/core/frame.hpp"
#include "skopos/runner/detail/session.hpp"

namespace skopos::runner {
namespace {

constexpr const char* kEcho = R"(
import skopos
class Echo(skopos.Stage):
    name = "echo"
    needs_colour = needs_depth = True
    provides = [skopos.Frame, skopos.PartPose]
    whole = skopos.option(False, "Whether both images go back")

    def step(self, context):
        frame = context.get(skopos.Frame)
        pose = skopos.PartPose(skopos.make_pose([0, 0, frame.depth[240, 320]]))
        context.publish(frame if self.whole else pose)
)";

template <class Work>
double Seconds(Work work) {
  const std::int64_t start_ns = detail::TraceClockNs();
  work();
  return ToSeconds(Time(detail::TraceClockNs() - start_ns));
}

// One step of a pipeline whose only stage answers a 640x480 frame. `copies` is its time over that
// of copying both images once in this process.
void StepInPython(benchmark::State& state, bool whole) {
  const ScratchFolder folder;
  detail::WriteFile(folder / "echo.py", kEcho);
  detail::WriteFile(folder / "echo.yaml",
                    fmt::format("plugins: [echo.py]\npipeline: [{{use: echo, whole: {}}}]", whole));
  const Scenario scenario = LoadScenario({.scenario = folder / "echo.yaml"});
  const Frame frame{.colour = std::make_shared<ColourImage>(640, 480),
                    .depth = std::make_shared<DepthImage>(640, 480, 1.0F),
                    .intrinsics = Intrinsics{640, 480, 525, 525, 319.5, 239.5}};
  Profiler profiler(std::nullopt, 1);
  Pipeline pipeline(scenario.pipeline, {.devices = {.cameras = {{.intrinsics = frame.intrinsics}}}},
                    profiler);
  double step_s = 0;
  double copy_s = 0;
  while (state.KeepRunning()) {
    const double took_s = Seconds([&] { pipeline.Step(Value(frame, Time())); });
    state.SetIterationTime(took_s);
    step_s += took_s;
    copy_s += Seconds([&] {
      std::pair copy(*frame.colour, *frame.depth);
      benchmark::DoNotOptimize(copy);
    });
  }
  state.counters["copies"] = step_s / copy_s;
}

// Two runs on one thread, of which one is profiled, take their steps in turn, so that both meet the
// same machine. Tracing is on or off for the whole process, so it is switched at each turn.
void ProfileRun(benchmark::State& state, const char* name, double duration_s) {
  const ScratchFolder folder;
  std::array<double, 2> spent_s{};
  while (state.KeepRunning()) {
    std::array<std::unique_ptr<Session>, 2> sessions;
    for (const bool profile : {false, true}) {
      Scenario scenario = LoadScenario({.scenario = name, .duration_s = duration_s});
      std::unique_ptr<Rig> rig = OpenRig(scenario);
      sessions.at(profile) = std::make_unique<Session>(
          std::move(scenario), std::move(rig),
          SessionOptions{
              .out = folder / (profile ? "on" : "off"), .threads = 1, .profile = profile});
    }
    for (int turn = 0, going = 2; going > 0; ++turn) {
      going = 0;
      for (const bool profile : {turn % 2 == 0, turn % 2 != 0}) {
        detail::SetTracing(profile);
        const std::clock_t start = std::clock();
        for (int step = 0; step < 8; ++step) going += sessions.at(profile)->Step() ? 1 : 0;
        spent_s.at(profile) += static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
      }
    }
  }
  state.counters["cost_percent"] = 100 * (spent_s[1] / spent_s[0] - 1);
}

void TimeZone(benchmark::State& state, bool is_on) {
  const ScratchFolder folder;
  TraceFile trace(folder / "trace.json");
  detail::SetTracing(is_on);
  while (state.KeepRunningBatch(1000)) {
    for (int i = 0; i < 1000; ++i) {
      SKOPOS_ZONE("zone");
      benchmark::ClobberMemory();
    }
    trace.Drain();
  }
}

BENCHMARK_CAPTURE(StepInPython, pose, false)
    ->Name("python/frame_in_pose_back")
    ->UseManualTime()
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(StepInPython, frame, true)
    ->Name("python/frame_in_frame_back")
    ->UseManualTime()
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(ProfileRun, guidance, "guidance", 4)
    ->Name("profile/guidance")
    ->Unit(benchmark::kSecond);
BENCHMARK_CAPTURE(ProfileRun, robot, "dead-reckoning", 100)
    ->Name("profile/dead-reckoning")
    ->Unit(benchmark::kSecond);
BENCHMARK_CAPTURE(TimeZone, off, false)->Name("profile/zone_off")->Iterations(1'000'000);
BENCHMARK_CAPTURE(TimeZone, on, true)->Name("profile/zone_on")->Iterations(1'000'000);

}  // namespace
}  // namespace skopos::runner
