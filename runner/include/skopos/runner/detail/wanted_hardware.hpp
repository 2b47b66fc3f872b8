#pragma once

#include "skopos/hw/detail/hardware.hpp"
#include "skopos/runner/detail/scenario.hpp"

namespace skopos::runner {

// The camera and the first base of a scenario's `rig`, with its plugins' drivers.
hw::Wanted WantedHardware(const Scenario& scenario);

}  // namespace skopos::runner
