#include <benchmark/benchmark.h>
#include <unistd.h>

#include <ctime>

#include "skopos/runner/detail/scene_view.hpp"
#include "skopos/runner/detail/session.hpp"

namespace skopos::runner {
namespace {

// The processor's seconds for three of `guidance`, and the snapshot of their end.
double Play(bool is_watched, Snapshot& last) {
  const std::filesystem::path folder =
      std::filesystem::temp_directory_path() / fmt::format("skopos-bench-watch-{}", getpid());
  Scenario scenario = LoadScenario({.scenario = "guidance", .duration_s = 3});
  std::unique_ptr<Rig> rig = OpenRig(scenario);
  const std::clock_t start = std::clock();
  {
    Session session(std::move(scenario), std::move(rig),
                    {.out = folder, .threads = 1, .report = false, .watch = is_watched});
    for (std::int64_t frames = 0; session.Step(); frames = session.frames()) {
      if (is_watched && session.frames() != frames) last = session.TakeSnapshot();
    }
  }
  const double took_s = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
  std::filesystem::remove_all(folder);
  return took_s;
}

// `over_unwatched` is what a snapshot of every frame multiplies a run's cost by.
void Watch(benchmark::State& state) {
  Snapshot last;
  double watched_s = 0;
  double unwatched_s = 0;
  while (state.KeepRunning()) {
    watched_s += Play(true, last);
    unwatched_s += Play(false, last);
  }
  state.counters["over_unwatched"] = watched_s / unwatched_s;
}

// The 3D view of a 640x480 frame. `share_of_frame` is of a thirtieth of a second.
void PaintScene(benchmark::State& state) {
  Snapshot snapshot;
  Play(true, snapshot);
  Framing framing;
  framing.Include(snapshot);
  ScenePainter painter;
  while (state.KeepRunning()) {
    benchmark::DoNotOptimize(painter.Paint(snapshot.layers, snapshot.cameras, framing.Fit(4.0 / 3),
                                           Orbit::Lens(640, 480)));
  }
  state.counters["share_of_frame"] = {
      1 / 30.0, benchmark::Counter::kIsIterationInvariantRate | benchmark::Counter::kInvert};
}

BENCHMARK(Watch)->Name("viewer/watch")->Unit(benchmark::kMillisecond)->Iterations(2);
BENCHMARK(PaintScene)->Name("viewer/scene")->Unit(benchmark::kMillisecond)->Iterations(100);

}  // namespace
}  // namespace skopos::runner
