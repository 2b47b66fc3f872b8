#pragma once

#include <memory>

#include "skopos/sim/detail/live_simulation.hpp"

namespace skopos::runner {

// Hardware in the loop. The real base takes the place of the world's first one: it is driven, it
// sets the clock, which starts at 0, and its ticks move the robot that carries the other sensors.
// Images that could not be rendered in time are dropped and counted.
std::unique_ptr<Rig> CloseLoop(std::unique_ptr<Rig> base,
                               std::unique_ptr<sim::LiveSimulation> world,
                               const WheelGeometry& wheels);

}  // namespace skopos::runner
