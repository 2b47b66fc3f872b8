#pragma once

#include <string>
#include <vector>

#include "camera/camera_options.hpp"
#include "render/light.hpp"
#include "skopos/core/random.hpp"
#include "world/body.hpp"

namespace skopos::sim {

class Simulation;

// What a camera rides on.
struct Mount {
  BodyId carrier = 0;
  Pose carrier_from_camera = Pose::Identity();
  std::string base;  // The carrier's name among the devices, if it is one.
};

// Adds the device and its two streams, and to the truth its pose and the parts' poses in its frame.
void AddCamera(const CameraOptions& options, const Mount& mount, const LightOptions& light,
               const std::vector<BodyId>& parts, const Random& random, Simulation& simulation);

}  // namespace skopos::sim
