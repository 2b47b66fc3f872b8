#include <benchmark/benchmark.h>

#include <string>

#include "skopos/sim/simulator.hpp"

namespace skopos::sim {
namespace {

constexpr std::chrono::seconds kDuration(60);

constexpr std::string_view kRoom = R"(
map:
  walls:
    - {from: [-4, -3], to: [4, -3]}
    - {from: [-4, 3], to: [4, 3]}
    - {from: [-4, -3], to: [-4, 3]}
    - {from: [4, -3], to: [4, 3]}
  landmarks: {a: {position: [3, 2]}, b: {position: [-3, 2]}, c: {position: [0, -2.5]}}
  starts: {a: {position: [0, -1]}, b: {position: [-2, -1]}, c: {position: [2, -1]}}
world:
  floor: {roughness: 1e-6}
  room:
    furniture:
      - {kind: table, position: [2, 2.3]}
      - {kind: shelf, position: [-3.7, 0]}
      - {kind: bin, position: [3.5, -2.5]}
)";

// Each base drives circles. `times_real_time` is simulated time over the processor's.
void SimulateRobots(benchmark::State& state, const std::string& bases) {
  Knowledge knowledge;
  Scene scene;
  OptionSet options;
  knowledge.Declare(options);
  scene.Declare(options);
  options.Read(Setting::Parse(std::string(kRoom) + "rig: {bases: {" + bases + "}}", "benchmark"));
  while (state.KeepRunning()) {
    const std::unique_ptr<Rig> rig = MakeSimulator(scene, knowledge, 1, kDuration);
    for (const BaseDevice& base : rig->devices().bases) rig->Send({Drive{0.3, 0.5}, base.name});
    while (std::optional<Sample> sample = rig->Next()) benchmark::DoNotOptimize(sample);
  }
  state.counters["times_real_time"] = {ToSeconds(kDuration),
                                       benchmark::Counter::kIsIterationInvariantRate};
}

BENCHMARK_CAPTURE(SimulateRobots, wheels, "a: {}")->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(
    SimulateRobots, every_sensor,
    "a: {gyro: {}, compass: {}, gps: {}, motion_capture: {}, laser: {}, sightings: {}}")
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(SimulateRobots, three_robots,
                  "a: {sightings: {}}, b: {sightings: {}}, c: {sightings: {}}")
    ->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace skopos::sim
