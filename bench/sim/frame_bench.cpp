// One complete noisy 640x480 frame of the default Kinect, colour and depth, on one thread. Parts or
// the camera move from frame to frame. `frame-plain` does the same with the plain loops.
#include <benchmark/benchmark.h>
#include <fmt/format.h>
#include <tbb/global_control.h>

#include <cmath>

#include "camera/colour_camera.hpp"
#include "camera/depth_camera.hpp"
#include "camera/unit.hpp"
#include "simulation.hpp"
#include "skopos/sim/simulator.hpp"

namespace skopos::sim {
namespace {

constexpr int kFrames = 30;

struct Set {
  std::string yaml;
  Eigen::Vector3d eye;
  Eigen::Vector3d target;
  double sway_m;  // How far the camera moves.
};

Set Table() {
  return {R"(
parts:
  rod: {shape: {cylinder: {diameter: 0.02, length: 0.15}}, colour: red}
  plug: {shape: {cylinder: {diameter: 0.05, length: 0.08}}, colour: yellow}
  cube: {shape: {box: [0.036, 0.036, 0.036]}, colour: blue}
  brick: {shape: {box: [0.1, 0.05, 0.03]}, colour: green}
world:
  table: {size: [1.6, 0.95], pattern: wood}
  bodies:
    floor: {shape: {box: [8, 8, 0.1]}, pose: [0, 1, -0.8], pattern: speckle, casts_shadow: false}
  parts:
    rod: {pose: [0.2, 0, 0.1], wander: {}}
    cube: {pose: [-0.2, 0, 0.1], wander: {}}
)",
          {0, -0.6, 0.6},
          {0, 0, 0},
          0};
}

// Balls of 528 triangles each make up most of the 50,000.
Set Room() {
  std::string yaml = R"(
world:
  room:
    walls:
      - {from: [-3, -2.5], to: [3, -2.5]}
      - {from: [-3, 2.5], to: [3, 2.5]}
      - {from: [-3, -2.5], to: [-3, 2.5]}
      - {from: [3, -2.5], to: [3, 2.5]}
    furniture:
      - {kind: table, position: [1.5, 1.9]}
      - {kind: shelf, position: [-1.5, 2.2], heading_deg: -90}
  bodies:
)";
  for (int i = 0; i < 95; ++i) {
    const int layer = i / 20;
    yaml +=
        fmt::format("    ball{}: {{shape: {{sphere: 0.2}}, pose: [{}, {}, {}], pattern: checks}}\n",
                    i, -1.2 + 0.6 * (i % 5), 0.3 + 0.5 * (i / 5 % 4), 0.1 + 0.35 * layer);
  }
  return {yaml, {0, -2.2, 1.1}, {0, 1, 0.7}, 0.1};
}

void RenderFrames(benchmark::State& state, const Set& set, detail::Kernel kernel) {
  const tbb::global_control one_thread(tbb::global_control::max_allowed_parallelism, 1);
  Knowledge knowledge;
  Scene scene;
  OptionSet options;
  knowledge.Declare(options);
  scene.Declare(options);
  options.Read(Setting::Parse(set.yaml + "rig: {camera: {}}", "benchmark"));
  const std::unique_ptr<Rig> rig = MakeSimulator(scene, knowledge, 1, std::nullopt);
  auto& simulation = dynamic_cast<Simulation&>(*rig);
  std::vector<std::vector<Drawable>> frames;
  for (int i = 0; i < kFrames; ++i) {
    simulation.AdvanceTo(FromSeconds(1 + i / 30.0));
    frames.push_back(simulation.world().DrawablesAt(simulation.world().time()));
  }

  const CameraOptions kinect;
  ColourCamera colour(kinect.colour, Calibration(kinect), true, Random(1, "colour"), kernel);
  DepthCamera depth(kinect.depth, Calibration(kinect), Random(1, "depth"), kernel);
  const Light light = LightOptions().At(Time());
  colour.Capture(frames.front(), LookAt(set.eye, set.target), light);  // This makes the textures.
  int frame = 0;
  for ([[maybe_unused]] const auto iteration : state) {
    const Pose pose =
        LookAt(set.eye + Eigen::Vector3d(set.sway_m * std::sin(0.2 * frame), 0, 0), set.target);
    const std::vector<Drawable>& drawables = frames[frame++ % kFrames];
    benchmark::DoNotOptimize(colour.Capture(drawables, pose, light));
    benchmark::DoNotOptimize(depth.CaptureCodes(drawables, pose));
  }
  for (const Drawable& drawable : frames.front()) {
    state.counters["triangles"].value +=
        static_cast<double>(drawable.model->mesh->triangles.size());
  }
}

using enum detail::Kernel;
BENCHMARK_CAPTURE(RenderFrames, , Table(), kVector)
    ->Name("frame/table")
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(RenderFrames, , Room(), kVector)
    ->Name("frame/room")
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(RenderFrames, , Table(), kPlain)
    ->Name("frame-plain/table")
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(RenderFrames, , Room(), kPlain)
    ->Name("frame-plain/room")
    ->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace skopos::sim
