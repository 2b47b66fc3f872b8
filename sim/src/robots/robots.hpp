#pragma once

#include <optional>
#include <vector>

#include "camera/camera.hpp"
#include "scene.hpp"
#include "skopos/core/map.hpp"

namespace skopos::sim {

class Simulation;

// Puts the rig's bases into a world that is otherwise complete, with their sensors and their truth.
// Returns where one of them carries the camera, if one does.
std::optional<Mount> AddRobots(const SceneOptions& scene, const Map& map, const Random& random,
                               Simulation& simulation);

}  // namespace skopos::sim
