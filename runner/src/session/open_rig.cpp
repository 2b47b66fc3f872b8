#include "faults/faulty_rig.hpp"
#include "hardware/real_rig.hpp"
#include "session/visibility.hpp"
#include "skopos/core/error.hpp"
#include "skopos/runner/detail/replay.hpp"
#include "skopos/runner/detail/session.hpp"

namespace skopos::runner {
namespace {

std::unique_ptr<Rig> OpenSource(const Scenario& scenario) {
  if (!scenario.replay && (scenario.recording.start_s || scenario.recording.stop_s)) {
    Warn("--start and --stop act only on a recording; --duration ends any run");
  }
  if (scenario.real != RealDevices::kNone) return OpenRealRig(scenario);
  if (scenario.replay) return OpenReplay(scenario);
  std::optional<Time> duration;
  if (scenario.duration_s) duration = FromSeconds(*scenario.duration_s);
  return sim::MakeSimulator(scenario.scene, scenario.knowledge, scenario.seed, duration);
}

}  // namespace

std::unique_ptr<Rig> OpenRig(const Scenario& scenario) {
  return AddVisibility(AddFaults(OpenSource(scenario), WithoutRecordedFaults(scenario)),
                       scenario.knowledge.parts);
}

}  // namespace skopos::runner
