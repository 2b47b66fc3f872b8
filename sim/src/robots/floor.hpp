#pragma once

#include <Eigen/Core>
#include <optional>
#include <vector>

#include "skopos/core/options.hpp"

namespace skopos::sim {

// A scenario's `world.floor`: the plane z = 0, as a wheel feels it.
struct Floor {
  // A cap of a sphere, or with `to` a ridge of that section, such as a cable makes under a rug.
  struct Dome {
    Eigen::Vector2d position_m = Eigen::Vector2d::Zero();
    std::optional<Eigen::Vector2d> to_m;
    double height_m = 0.01;
    double diameter_m = 0.05;

    void Declare(OptionSet& options);
  };

  struct SlipperyPatch {
    Eigen::Vector2d position_m = Eigen::Vector2d::Zero();
    double diameter_m = 1;
    double slip = 0.3;

    void Declare(OptionSet& options);
  };

  struct Footing {
    double lift_m = 0;                                // Of the hub, above its usual height.
    Eigen::Vector2d slope = Eigen::Vector2d::Zero();  // The gradient of the lift.
    double slip = 0;
  };

  double roughness_m = 0;
  std::vector<Dome> bumps;
  std::vector<SlipperyPatch> slippery;

  Footing Under(const Eigen::Vector2d& hub_m, double wheel_radius_m) const;

  void Declare(OptionSet& options);
};

}  // namespace skopos::sim
