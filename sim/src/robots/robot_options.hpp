#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "skopos/core/devices.hpp"
#include "skopos/core/options.hpp"
#include "skopos/core/pose.hpp"

// A scenario's `world.robots`: how each base differs from its data sheet, and what befalls it.
namespace skopos::sim {

// A pose on the floor.
struct Spot {
  Eigen::Vector2d position_m = Eigen::Vector2d::Zero();
  double heading_deg = 0;

  Pose WorldFromSpot() const;

  void Declare(OptionSet& options);
};

// The robot is slid over the floor, which its encoders do not notice.
struct Push {
  double at_s = 0;
  double duration_s = 0.5;
  Eigen::Vector2d shift_m = Eigen::Vector2d::Zero();
  double turn_deg = 0;

  void Declare(OptionSet& options);
};

// The robot is put somewhere else, which none of its own sensors of motion notices.
struct Kidnap {
  double at_s = 0;
  Spot to;

  void Declare(OptionSet& options);
};

struct RobotOptions {
  std::string name;
  std::optional<Spot> start;
  double separation_scale = 1;
  double left_diameter_scale = 1;
  double right_diameter_scale = 1;
  double misalignment_deg = 0;
  double gyro_scale = 1;
  double gyro_bias_rad_per_s = 0;
  std::vector<std::array<double, 2>> gps_outages_s;
  std::vector<Push> pushes;
  std::vector<Kidnap> kidnaps;

  WheelGeometry TrueWheels(const WheelGeometry& nominal) const;

  void Declare(OptionSet& options);
};

// Declares the required key `position`, a point on the floor.
void AddFloorPosition(OptionSet& options, Eigen::Vector2d& position_m);

}  // namespace skopos::sim
