// One frame of the whole part tracker, on simulated 640x480 frames of parts that wander about. The
// published filter is the baseline. The error is there to show that the parts were followed.
#include <benchmark/benchmark.h>
#include <fmt/format.h>
#include <tbb/global_control.h>

#include "skopos/algorithms/parts/part_tracker.hpp"
#include "skopos/sim/simulator.hpp"

namespace skopos::algorithms {
namespace {

using Preset = PartTrackerOptions::Preset;

constexpr int kFrames = 40;
constexpr std::string_view kPlug = "{cylinder: {diameter: 0.0508, length: 0.0762}}";
constexpr std::string_view kCube = "{box: [0.036, 0.036, 0.036]}";

struct Film {
  Knowledge knowledge;
  sim::Scene scene;
  std::vector<Frame> frames;
  std::vector<std::vector<Value>> truths;

  void Declare(OptionSet& options) {
    knowledge.Declare(options);
    scene.Declare(options);
  }
};

Film Shoot(std::string_view shape, int count) {
  constexpr std::array kColours = {"yellow", "red", "green", "blue", "purple"};
  std::string parts;
  std::string places;
  for (int i = 0; i < count; ++i) {
    parts += fmt::format("p{}: {{shape: {}, colour: {}}}, ", i, shape, kColours[i % 5]);
    places += fmt::format(
        "p{}: {{pose: [{}, {}, 0.08], wander: {{shift: [0.015, 0.015, 0.015], period: 1}}}}, ", i,
        0.11 * ((i + 2) % 5 - 2), i < 5 ? -0.05 : 0.1);
  }
  Film film;
  ReadOptions(Setting::Parse(fmt::format(R"(
parts: {{{}}}
rig: {{camera: {{}}}}
world:
  camera: {{pose: [0, -0.55, 0.58], look_at: [0, 0, 0.05]}}
  parts: {{{}}})",
                                         parts, places),
                             "the benchmark"),
              film);
  const auto rig = sim::MakeSimulator(film.scene, film.knowledge, 1, std::chrono::seconds(10));
  for (FrameAssembler assembler(rig->devices()); film.frames.size() < kFrames;) {
    for (const Frame& frame : assembler.Add(rig->Next().value())) {
      film.frames.push_back(frame);
      film.truths.push_back(rig->truth()->At(frame.time));
    }
  }
  return film;
}

// From each true part to the nearest estimate, since like parts are named by the tracker.
double MeanErrorMm(const std::vector<Value>& truth, const std::vector<PartEstimate>& estimates,
                   const Eigen::Vector3d& centre) {
  double sum_m = 0;
  for (const Value& value : truth) {
    const auto* part = value.As<PartPose>();
    if (part == nullptr) continue;
    double least_m = 1;
    for (const auto& [pose, status] : estimates) {
      if (!pose) continue;
      least_m = std::min(
          least_m, (pose->camera_from_part * centre - part->camera_from_part * centre).norm());
    }
    sum_m += least_m;
  }
  return 1000 * sum_m / static_cast<double>(estimates.size());
}

void TrackParts(benchmark::State& state, std::string_view shape, int count,
                const PartTrackerOptions& options, int threads) {
  const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, threads);
  const Film film = Shoot(shape, count);
  const PartCues cues{FindTable({}, *film.frames[0].depth, *film.frames[0].intrinsics)};
  PartTracker tracker(options, film.knowledge, Random(1, "tracker"));
  int step = 0;
  double error_mm = 0;
  const auto track = [&] {  // The film plays forwards and backwards in turn.
    const int index = std::abs((step + kFrames - 1) % (2 * kFrames - 2) - (kFrames - 1));
    Frame frame = film.frames[index];
    frame.time = frame.colour_time = FromSeconds(step++ / 30.0);
    return MeanErrorMm(film.truths[index], tracker.Track(frame, cues),
                       film.knowledge.parts[0].shape.mesh->Bounds().center());
  };
  while (step < 5) track();
  for ([[maybe_unused]] const auto iteration : state) error_mm += track();
  state.counters["error_mm"] = {error_mm, benchmark::Counter::kAvgIterations};
}

// The worst case is a dense mesh whose symmetry has to be proved.
void PrepareMesh(benchmark::State& state) {
  const Knowledge knowledge{
      .parts = {{.shape = {.mesh = std::make_shared<Mesh>(MakeSphere(0.1, 320))}}}};
  for ([[maybe_unused]] const auto iteration : state) {
    PartTracker tracker({}, knowledge, Random(1, "tracker"));
    benchmark::DoNotOptimize(tracker);
  }
  state.counters["triangles"] =
      static_cast<double>(knowledge.parts[0].shape.mesh->triangles.size());
}

#define TRACKER_BENCHMARK(name, ...)           \
  BENCHMARK_CAPTURE(TrackParts, , __VA_ARGS__) \
      ->Name("part-tracker/" name)             \
      ->Iterations(4L * kFrames)               \
      ->MeasureProcessCPUTime()                \
      ->Unit(benchmark::kMillisecond)

TRACKER_BENCHMARK("plug", kPlug, 1, PartTrackerOptions(), 1);
TRACKER_BENCHMARK("plug-light", kPlug, 1, PartTrackerOptions::Of(Preset::kLight), 1);
TRACKER_BENCHMARK("plug-published", kPlug, 1, PartTrackerOptions::Of(Preset::kPublished), 1);
TRACKER_BENCHMARK("cubes-1", kCube, 1, PartTrackerOptions(), 1);
TRACKER_BENCHMARK("cubes-5", kCube, 5, PartTrackerOptions(), 1);
TRACKER_BENCHMARK("cubes-10", kCube, 10, PartTrackerOptions(), 1);
TRACKER_BENCHMARK("cubes-10-published", kCube, 10, PartTrackerOptions::Of(Preset::kPublished), 1);
TRACKER_BENCHMARK("cubes-10-two-cores", kCube, 10, PartTrackerOptions(), 2);
TRACKER_BENCHMARK("cubes-5x2000-two-cores", kCube, 5, PartTrackerOptions{.particles = 2000}, 2);
BENCHMARK(PrepareMesh)->Name("part-tracker/new-mesh")->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace skopos::algorithms
