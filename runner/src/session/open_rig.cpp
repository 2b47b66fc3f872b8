#include "skopos/runner/detail/session.hpp"

namespace skopos::runner {

std::unique_ptr<Rig> OpenRig(const Scenario& scenario) {
  if (scenario.replay) return recording::Open(*scenario.replay, scenario.recording);
  std::optional<Time> duration;
  if (scenario.duration_s) duration = FromSeconds(*scenario.duration_s);
  return sim::MakeSimulator(scenario.scene, scenario.knowledge, scenario.seed, duration);
}

}  // namespace skopos::runner
