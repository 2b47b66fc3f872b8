#pragma once

#include <memory>
#include <vector>

#include "skopos/core/rig.hpp"
#include "skopos/runner/detail/scenario.hpp"

namespace skopos::runner {

// The rig with the scenario's faults, or the rig itself if there are none. Throws InputError for a
// fault of a sensor that it lacks.
std::unique_ptr<Rig> AddFaults(std::unique_ptr<Rig> rig, const Scenario& scenario);

// What was true at the samples that faults have withheld, up to the one at `delivered`, each given
// once. With it, a method that is blind for a while is scored as blind, and not as absent. There is
// nothing for the truth of any other rig.
std::vector<Value> TakeWithheldTruth(const Truth& truth, Time delivered);

}  // namespace skopos::runner
