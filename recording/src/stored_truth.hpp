#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "skopos/core/detail/trajectory.hpp"
#include "skopos/core/rig.hpp"

namespace skopos::recording {

// The truth that comes with a data set: a trajectory for each subject, by its name.
class StoredTruth final : public Truth {
 public:
  std::map<std::string, detail::Trajectory> cameras;  // world_from_camera.
  std::map<std::string, detail::Trajectory> robots;   // world_from_robot.
  std::map<std::string, detail::Trajectory> parts;    // camera_from_part.
  std::optional<std::vector<Value>> events;
  std::vector<Value> constants;

  bool empty() const {
    return cameras.empty() && robots.empty() && parts.empty() && !events && constants.empty();
  }

  std::vector<Value> At(Time time) const override;
  std::optional<std::vector<Value>> Events() const override { return events; }
  std::vector<Value> Constants() const override { return constants; }
};

}  // namespace skopos::recording
