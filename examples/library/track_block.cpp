// Uses the simulator and the part tracker as plain libraries: no scenario file, stages or runner.
#include <iostream>
#include <skopos/algorithms/parts/part_tracker.hpp>
#include <skopos/core/estimates.hpp>
#include <skopos/sim/simulator.hpp>

namespace {

constexpr const char* kParts = R"(
parts:
  block:
    shape: {box: [0.09, 0.06, 0.04]}
    colour: green
    initial_pose: {position: [0.005, 0, 0.77], rpy_deg: [125, 0, 0]}
)";

constexpr const char* kScene = R"(
rig:
  camera: {model: kinect-v1}
world:
  parts: {block: {pose: [0, 0, 0.02]}}
  camera:
    pose: [0, -0.6, 0.5]
    look_at: [0, 0, 0.02]
    waypoints: [{time: 0}, {time: 1, pose: [0.08, 0, 0.05]}]
)";

double ErrorMm(const skopos::Pose& camera_from_block, const skopos::Truth& truth,
               skopos::Time time) {
  for (const skopos::Value& value : truth.At(time)) {
    if (const auto* part = value.As<skopos::PartPose>()) {
      return 1e3 * (camera_from_block.translation() - part->camera_from_part.translation()).norm();
    }
  }
  throw std::logic_error("the simulator knows where every part is");
}

}  // namespace

int main() {
  skopos::Knowledge knowledge;
  skopos::sim::Scene scene;
  skopos::ReadOptions(skopos::Setting::Parse(kParts, "parts"), knowledge);
  skopos::ReadOptions(skopos::Setting::Parse(kScene, "scene"), scene);

  const auto rig = skopos::sim::MakeSimulator(scene, knowledge, 1, skopos::FromSeconds(1));
  skopos::FrameAssembler assembler(rig->devices());
  skopos::algorithms::PartTracker tracker({}, knowledge, skopos::Random(1, "tracker"));

  std::optional<double> error_mm;
  while (const std::optional<skopos::Sample> sample = rig->Next()) {
    for (const skopos::Frame& frame : assembler.Add(*sample)) {
      if (!frame.depth) continue;
      const std::optional<skopos::PartPose> pose = tracker.Track(frame, {}).front().pose;
      error_mm = pose ? std::optional(ErrorMm(pose->camera_from_part, *rig->truth(), frame.time))
                      : std::nullopt;
      std::cout << skopos::ToSeconds(frame.time)
                << " s: " << (error_mm ? std::to_string(*error_mm) + " mm off" : "lost") << '\n';
    }
  }
  return error_mm && *error_mm < 10 ? 0 : 1;
}
