#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "robot_logs/log_faults.hpp"
#include "skopos/core/detail/trajectory.hpp"
#include "skopos/core/rig.hpp"

namespace skopos::recording {

// One base's log, read whole, so that a fault shows before the run starts.
struct RobotLog {
  struct Leg {
    std::vector<Sample> samples;  // Those of one time stay in this order.
    std::vector<detail::TimedPose> truth;

    // A pose measured from outside serves the stages as a sensor, and the scores as truth.
    void AddMeasuredPose(Time time, const Pose& world_from_base);
  };

  std::optional<WheelGeometry> wheels;
  std::vector<Leg> legs;
  Givens givens;
  LogFaults faults;
};

// Warns of the faults. The base has the default name, and whatever sensors the samples show.
std::unique_ptr<Rig> Play(RobotLog log);

}  // namespace skopos::recording
