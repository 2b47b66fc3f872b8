#pragma once

#include <optional>

#include "skopos/core/pose.hpp"

namespace skopos::sim {

// One movement of a hand: an arc over the table, and then perhaps a straight last stretch.
struct Gesture {
  Pose start = Pose::Identity();

  // The goal may be moving, so it is given in the frame of a body, or else of the world.
  std::optional<int> anchor;
  Pose anchor_from_goal = Pose::Identity();
  Eigen::Vector3d standoff = Eigen::Vector3d::Zero();  // From the goal to the last stretch's start.

  bool is_straight = false;
  bool is_exact = false;  // Whether the hand steadies itself to meet the goal.
  Eigen::Vector3d detour = Eigen::Vector3d::Zero();  // Of the arc's middle, per metre of its way.

  double first_opening_m = 0;
  double last_opening_m = 0;
  double clearance_m = 0;  // How much wider than that the fingers open on the way.

  // Both are for a share of the movement's time.
  Pose PoseAt(const Pose& world_from_goal, const Eigen::Vector3d& standoff_in_world,
              double share) const;
  double OpeningAt(double share) const;
};

}  // namespace skopos::sim
