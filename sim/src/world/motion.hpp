#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <vector>

#include "skopos/core/detail/trajectory.hpp"
#include "skopos/core/options.hpp"
#include "skopos/core/random.hpp"
#include "world/body.hpp"

namespace skopos::sim {

class Simulation;

struct Waypoint {
  double time_s = 0;
  Pose pose = Pose::Identity();
  std::optional<Eigen::Vector3d> look_at;

  void Declare(OptionSet& options);
};

struct Wander {
  Eigen::Vector3d shift_m = Eigen::Vector3d::Constant(0.03);
  double turn_deg = 5;
  double period_s = 4;

  void Declare(OptionSet& options);
};

// Where something is in the world, or the way that it goes whatever the forces on it.
struct Placement {
  Pose pose = Pose::Identity();
  std::optional<Eigen::Vector3d> look_at;
  std::vector<Waypoint> waypoints;
  std::optional<std::filesystem::path> trajectory_file;
  std::optional<Wander> wander;

  std::shared_ptr<const detail::Trajectory> trajectory;  // Read from the file, with the options.

  bool Moves() const { return !waypoints.empty() || trajectory || wander; }
  void Declare(OptionSet& options);
};

// Adds the body, and if the placement moves, an actor that drives it.
BodyId AddPlaced(Body body, const Placement& placement, const Random& random,
                 Simulation& simulation);

}  // namespace skopos::sim
