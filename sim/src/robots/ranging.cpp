#include "robots/ranging.hpp"

#include <BulletDynamics/Dynamics/btDiscreteDynamicsWorld.h>

#include <algorithm>
#include <cmath>

#include "robots/ray_caster.hpp"
#include "world/bullet.hpp"
#include "world/world.hpp"

namespace skopos::sim {
namespace {

constexpr double kSightHeightM = 0.3;
constexpr double kMountingDepthM = 0.1;  // A landmark may be this far behind what it hangs on.

btVector3 Above(const Pose& world_from_base, double height_m) {
  return ToBullet(Eigen::Vector3d(world_from_base.translation())) + btVector3(0, 0, height_m);
}

btVector3 Level(double heading_rad) { return {std::cos(heading_rad), std::sin(heading_rad), 0}; }

}  // namespace

RangeScan Scan(const LaserOptions& laser, const World& world, const Pose& world_from_base,
               const btCollisionObject& own_body, Random& random) {
  const double step_rad = ToRadians(laser.field_deg) / laser.beams;
  RangeScan scan{.base_from_sensor = MakePose({0, 0, laser.height_m}),
                 .first_angle_rad = -step_rad * (laser.beams - 1) / 2,
                 .angle_step_rad = step_rad,
                 .max_range_m = laser.max_range_m};

  const btVector3 eye = Above(world_from_base, laser.height_m);
  const btVector3 reach(laser.max_range_m, laser.max_range_m, 0);
  const RayCaster caster(world.bullet(), eye - reach, eye + reach, RayCaster::Targets::kAll,
                         &own_body);
  const double first_rad = Yaw(world_from_base) + scan.first_angle_rad;
  scan.ranges_m.reserve(laser.beams);
  for (int beam = 0; beam < laser.beams; ++beam) {
    const auto hit_m = caster.Cast(eye, Level(first_rad + beam * step_rad), laser.max_range_m);
    const double range_m = hit_m ? random.Normal(*hit_m, laser.sigma_m) : 0;
    scan.ranges_m.push_back(static_cast<float>(std::clamp(range_m, 0.0, laser.max_range_m)));
  }
  return scan;
}

Sightings Sight(const SightingOptions& sensor, const std::vector<Landmark>& targets,
                const World& world, const Pose& world_from_base, Random& random) {
  const btVector3 eye = Above(world_from_base, kSightHeightM);
  const btVector3 reach(sensor.max_range_m, sensor.max_range_m, 0);
  const RayCaster caster(world.bullet(), eye - reach, eye + reach, RayCaster::Targets::kStatic);
  const int count = static_cast<int>(targets.size());

  Sightings sightings;
  for (int i = 0; i < count; ++i) {
    const Eigen::Vector2d offset = targets[i].position_m - world_from_base.translation().head<2>();
    const double heading_rad = std::atan2(offset.y(), offset.x());
    const double bearing_rad = WrapAngle(heading_rad - Yaw(world_from_base));
    const double range_m = offset.norm();
    if (range_m > sensor.max_range_m || std::abs(bearing_rad) > ToRadians(sensor.field_deg) / 2 ||
        caster.Cast(eye, Level(heading_rad), range_m - kMountingDepthM) ||
        random.Uniform() < sensor.miss_share) {
      continue;
    }
    const bool is_mistaken = count > 1 && random.Uniform() < sensor.wrong_share;
    const int taken_for = is_mistaken ? (i + 1 + random.Below(count - 1)) % count : i;
    sightings.seen.push_back(
        {sensor.identities ? targets[taken_for].name : "",
         std::abs(random.Normal(range_m, sensor.range_sigma_m)),
         WrapAngle(random.Normal(bearing_rad, ToRadians(sensor.bearing_sigma_deg)))});
  }
  std::ranges::sort(sightings.seen, {}, &Sighting::bearing_rad);
  return sightings;
}

}  // namespace skopos::sim
