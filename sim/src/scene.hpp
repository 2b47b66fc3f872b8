#pragma once

#include <optional>
#include <vector>

#include "camera/camera_options.hpp"
#include "hands/script.hpp"
#include "render/light.hpp"
#include "robots/base_options.hpp"
#include "robots/floor.hpp"
#include "robots/robot_options.hpp"
#include "rooms/room.hpp"
#include "skopos/core/options.hpp"
#include "world/motion.hpp"
#include "world/props.hpp"
#include "world/world.hpp"

namespace skopos::sim {

// The devices, as far as their owner knows them.
struct RigOptions {
  std::optional<CameraOptions> camera;
  std::vector<BaseOptions> bases;

  void Declare(OptionSet& options);
};

// What is really there, and what happens.
struct WorldOptions {
  Props props;
  std::optional<RoomOptions> room;
  Floor floor;
  std::vector<RobotOptions> robots;
  std::optional<Placement> camera;
  LightOptions light;
  Script script;
  PhysicsOptions physics;

  void Declare(OptionSet& options);
};

struct SceneOptions {
  RigOptions rig;
  WorldOptions world;
  Setting given;  // To blame for what only shows once the knowledge is at hand.
};

}  // namespace skopos::sim
