#include "skopos/sim/simulator.hpp"

#include "camera/camera.hpp"
#include "hands/hands.hpp"
#include "robots/robots.hpp"
#include "scene.hpp"
#include "simulation.hpp"

namespace skopos::sim {
namespace {

// A body of no substance for the camera to ride on.
BodyId AddTripod(const std::optional<Placement>& placement, const Random& random,
                 Simulation& simulation) {
  const Placement usual = {.pose = LookAt({0, -0.6, 0.6}, Eigen::Vector3d::Zero())};
  return AddPlaced({.name = "tripod", .kind = Body::Kind::kGhost}, placement.value_or(usual),
                   random, simulation);
}

}  // namespace

std::unique_ptr<Rig> MakeSimulator(const Scene& scene, const Knowledge& knowledge,
                                   std::uint64_t seed, std::optional<Time> duration) {
  const auto& [rig, world, given] = scene.options();
  const Random random(seed, "simulator");
  auto simulation = std::make_unique<Simulation>(world.physics, duration);

  const bool has_room = world.room || !rig.bases.empty() || !knowledge.map.walls.empty();
  if (has_room) {
    AddRoom(world.room.value_or(RoomOptions()), knowledge.map, random.Stream("room"),
            simulation->world());
  }
  const std::vector<BodyId> bodies = AddFurnishings(
      world.props, !knowledge.parts.empty() && !has_room, random.Stream("bodies"), *simulation);
  const std::vector<BodyId> parts =
      AddParts(world.props, knowledge, random.Stream("parts"), *simulation);
  const BodyId tripod = AddTripod(world.camera, random.Stream("tripod"), *simulation);
  const Pose world_from_camera = simulation->world().pose(tripod);
  std::vector<BodyId> workpieces =
      AddFixtures(knowledge.assembly, bodies, world_from_camera, *simulation);
  workpieces.insert(workpieces.begin(), parts.begin(), parts.end());
  AddHands(world.script, knowledge, workpieces, random.Stream("hands"), *simulation);
  std::optional<Mount> mount =
      AddRobots(scene.options(), knowledge.map, random.Stream("robots"), *simulation);
  if (rig.camera) {
    if (!mount) mount = {.carrier = tripod};
    AddCamera(*rig.camera, *mount, world.light, parts, random.Stream("camera"), *simulation);
  }

  if (simulation->devices().cameras.empty() && simulation->devices().bases.empty()) {
    given.Near("rig").Fail("there is no device to simulate; add one, as in 'rig: {camera: {}}'");
  }
  return simulation;
}

}  // namespace skopos::sim
