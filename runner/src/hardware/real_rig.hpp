#pragma once

#include <memory>

#include "skopos/core/rig.hpp"
#include "skopos/hw/detail/hardware.hpp"
#include "skopos/runner/detail/run_record.hpp"
#include "skopos/runner/detail/scenario.hpp"

namespace skopos::runner {

// The rig of --hw or --hw=base. Throws InputError, before anything moves, if the scenario needs a
// sensor that the hardware lacks.
std::unique_ptr<Rig> OpenRealRig(const Scenario& scenario);

// Adds what a live rig was, and how its devices have fared.
void RecordLiveRig(const Rig& rig, const Scenario& scenario, RunRecord& record);

}  // namespace skopos::runner
