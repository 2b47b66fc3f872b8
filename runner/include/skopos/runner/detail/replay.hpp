#pragma once

#include <memory>
#include <string>

#include "skopos/core/rig.hpp"
#include "skopos/runner/detail/scenario.hpp"

namespace skopos::runner {

// Whether a word on the command line stands for a recording rather than a scenario.
bool NamesRecording(const std::string& word);

// For a request whose `scenario` names a recording: one with no stages that replays it.
Scenario LoadReplayScenario(ScenarioRequest request);

// The scenario's recording. If a stage lacks a stream of a bag, the error lists the bag's topics.
std::unique_ptr<Rig> OpenReplay(const Scenario& scenario);

// A fault that the recorded run had already must not befall its samples a second time.
Scenario WithoutRecordedFaults(Scenario scenario);

// Why the scenario's stages cannot run on the rig; empty if they can.
std::string FindObstacle(const Scenario& scenario, const Rig& rig);

}  // namespace skopos::runner
