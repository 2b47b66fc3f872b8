#include "hands/gesture.hpp"

#include <algorithm>
#include <cmath>

#include "world/sway.hpp"

namespace skopos::sim {
namespace {

constexpr double kLiftPerMetre = 0.25;
constexpr double kHighestLiftM = 0.06;

}  // namespace

Pose Gesture::PoseAt(const Pose& world_from_goal, const Eigen::Vector3d& standoff_in_world,
                     double share) const {
  const Pose lined_up = MakePose(standoff_in_world) * world_from_goal;
  const double way = MinimumJerk(share, 0, standoff_in_world.isZero() ? 1 : 0.75);
  Pose pose = Interpolate(start, lined_up, way);
  if (!is_straight) {
    // All of the arc goes with the distance across, so a way straight down stays straight.
    const double across_m = (lined_up.translation() - start.translation()).head<2>().norm();
    const double lift_m = std::min(kLiftPerMetre * across_m, kHighestLiftM);
    Eigen::Vector3d middle = across_m * detour;
    middle.z() = lift_m * std::exp(2 * detour.z());
    pose.translation() += 4 * way * (1 - way) * middle;
  }
  pose.translation() -= MinimumJerk(share, 0.5, 1) * standoff_in_world;
  return pose;
}

double Gesture::OpeningAt(double share) const {
  const double widest_m = last_opening_m + clearance_m;
  return std::lerp(std::lerp(first_opening_m, widest_m, MinimumJerk(share, 0, 0.45)),
                   last_opening_m, MinimumJerk(share, 0.75, 1));
}

}  // namespace skopos::sim
