#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "skopos/core/options.hpp"
#include "skopos/core/pose.hpp"

// The floor plan that a robot is given, in the world frame. The simulator builds what it shows.
namespace skopos {

// An upright printed ArUco marker of the dictionary 4x4_250.
struct Marker {
  static constexpr int kIds = 250;

  int id = 0;
  double size_m = 0.16;  // The side of the black square.
  double facing_deg = 0;
  double height_m = 0.3;  // Of its centre.

  void Declare(OptionSet& options);
};

// A surveyed point that a Sighting names.
struct Landmark {
  std::string name;
  Eigen::Vector2d position_m = Eigen::Vector2d::Zero();
  std::optional<Marker> marker;

  void Declare(OptionSet& options);
};

// An upright slab along a centre line. A cupboard or a pillar is a short, thick wall.
struct Wall {
  Eigen::Vector2d from_m = Eigen::Vector2d::Zero();
  Eigen::Vector2d to_m = Eigen::Vector2d::Zero();
  double thickness_m = 0.1;
  double height_m = 2.4;

  std::array<Eigen::Vector2d, 4> Corners() const;  // Counter-clockwise.

  void Declare(OptionSet& options);
};

// Where the robot of this name is said to start, and how far off that may be.
struct StartPose {
  std::string name;
  Eigen::Vector2d position_m = Eigen::Vector2d::Zero();
  double heading_deg = 0;
  double sigma_m = 0;
  double sigma_deg = 0;

  Pose WorldFromRobot() const;

  void Declare(OptionSet& options);
};

struct Map {
  std::vector<Landmark> landmarks;
  std::vector<Wall> walls;
  std::vector<StartPose> starts;

  // Null if there is none.
  const Landmark* FindLandmark(std::string_view name) const;
  const StartPose* FindStart(std::string_view robot) const;

  void Declare(OptionSet& options);
};

}  // namespace skopos
