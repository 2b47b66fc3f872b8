#include "robots/robots.hpp"

#include <BulletDynamics/Dynamics/btDiscreteDynamicsWorld.h>
#include <fmt/format.h>

#include <algorithm>

#include "names.hpp"
#include "robots/base.hpp"
#include "robots/base_sensors.hpp"
#include "simulation.hpp"
#include "skopos/core/estimates.hpp"

namespace skopos::sim {
namespace {

constexpr double kMinPhysicsRateHz = 120;  // Below it the springs swing ever wider.
constexpr double kKobukiKg = 3;            // With a camera on a deck.

// A disc, a column and a deck. The wheels are hidden under the disc.
Body MakeChassis(const BaseOptions& base) {
  const double clearance_m = 0.2 * base.wheel_diameter_m;
  const double height_m = base.body_height_m - clearance_m;
  const auto tier = [&](double width, double from, double to, Rgb colour) {
    return Piece::Of(Shape::OfCylinder(width * base.body_diameter_m, (to - from) * height_m),
                     {.colour = colour}, MakePose({0, 0, clearance_m + from * height_m}));
  };
  return {.name = base.name,
          .kind = Body::Kind::kFree,
          .pieces = {tier(1, 0, 0.27, {45, 45, 50}), tier(0.4, 0.27, 0.97, {170, 170, 175}),
                     tier(0.9, 0.97, 1, {45, 45, 50})},
          .mass_kg = kKobukiKg * std::pow(base.body_diameter_m / BaseOptions().body_diameter_m, 3),
          .friction = 0.3};
}

Pose DrawStart(const RobotOptions& robot, const Map& map, Random random) {
  if (robot.start) return robot.start->WorldFromSpot();
  const StartPose* told = map.FindStart(robot.name);
  if (told == nullptr) return Pose::Identity();
  const Eigen::Vector3d error{random.Normal(), random.Normal(), random.Normal()};
  const Eigen::Vector2d position_m = told->position_m + told->sigma_m * error.head<2>();
  return MakePlanarPose(position_m.x(), position_m.y(),
                        ToRadians(told->heading_deg + told->sigma_deg * error.z()));
}

// A body that this one is sunk into, if there is any.
std::optional<BodyId> FindOverlap(BodyId body, World& world) {
  struct Finder : btCollisionWorld::ContactResultCallback {
    btScalar addSingleResult(btManifoldPoint& point, const btCollisionObjectWrapper* a,
                             int /*part*/, int /*index*/, const btCollisionObjectWrapper* b,
                             int /*part*/, int /*index*/) override {
      const int first = a->getCollisionObject()->getUserIndex();
      if (point.getDistance() < -0.001) {
        found = first == self ? b->getCollisionObject()->getUserIndex() : first;
      }
      return 0;
    }

    BodyId self = 0;
    std::optional<BodyId> found;
  } finder;
  finder.self = body;
  world.bullet().contactTest(&world.rigid_body(body), finder);
  return finder.found;
}

const Base& AddBase(const BaseOptions& options, const SceneOptions& scene, const Map& map,
                    const Random& random, Simulation& simulation) {
  const std::vector<RobotOptions>& robots = scene.world.robots;
  const auto listed = std::ranges::find(robots, options.name, &RobotOptions::name);
  const RobotOptions robot = listed != robots.end() ? *listed : RobotOptions{.name = options.name};

  World& world = simulation.world();
  const BodyId body =
      world.Add(MakeChassis(options), DrawStart(robot, map, random.Stream("start")));
  if (const std::optional<BodyId> other = FindOverlap(body, world)) {
    scene.given.Near("rig")
        .Near("bases")
        .Near(options.name)
        .Fail(fmt::format("it starts inside '{}'; move it with world.robots.{}.start or map.starts",
                          world.body(*other).name, options.name));
  }
  simulation.AddWitness([body, name = options.name](const World& past, Time time) {
    return Value(RobotPose{past.PoseAt(body, time)}, time, name);
  });
  auto base = std::make_unique<Base>(options, robot, scene.world.floor, random.Stream("floor"),
                                     body, world);
  const Base& added = *base;
  simulation.Add(std::move(base));
  return added;
}

std::optional<Mount> FindMount(const std::vector<const Base*>& team, const SceneOptions& scene) {
  const Base* carrier = nullptr;
  for (const Base* base : team) {
    if (!base->options().camera_mount) continue;
    if (carrier != nullptr || scene.world.camera) {
      scene.given.Near("rig")
          .Near("bases")
          .Near(base->options().name)
          .Near("camera_mount")
          .Fail("the camera already has a place, on another base or under world.camera");
    }
    carrier = base;
  }
  if (scene.world.camera || team.empty()) return std::nullopt;
  if (carrier == nullptr) carrier = team.front();
  return Mount{.carrier = carrier->body(),
               .carrier_from_camera = carrier->options().BaseFromCamera(),
               .base = carrier->options().name};
}

}  // namespace

std::optional<Mount> AddRobots(const SceneOptions& scene, const Map& map, const Random& random,
                               Simulation& simulation) {
  const Setting& given = scene.given.Near("world");
  for (const RobotOptions& robot : scene.world.robots) {
    IndexOrFail(scene.rig.bases, "base", robot.name, given.Near("robots").Near(robot.name));
  }
  if (!scene.rig.bases.empty() && scene.world.physics.rate_hz < kMinPhysicsRateHz) {
    given.Near("physics").Near("rate_hz").Fail(
        fmt::format("a base's suspension needs at least {} Hz", kMinPhysicsRateHz));
  }

  std::vector<const Base*> team;
  team.reserve(scene.rig.bases.size());
  for (const BaseOptions& options : scene.rig.bases) {
    team.push_back(&AddBase(options, scene, map, random.Stream(options.name), simulation));
  }
  for (const Base* base : team) {
    AddBaseSensors(*base, team, map, random.Stream(base->options().name), simulation);
  }
  return FindMount(team, scene);
}

}  // namespace skopos::sim
