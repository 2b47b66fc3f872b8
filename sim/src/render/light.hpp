#pragma once

#include <Eigen/Core>
#include <optional>
#include <vector>

#include "skopos/core/image.hpp"
#include "skopos/core/options.hpp"
#include "skopos/core/time.hpp"

namespace skopos::sim {

// The light at one instant.
struct Light {
  Eigen::Vector3d from = Eigen::Vector3d::UnitZ();  // Towards the lamp; of unit length.
  Eigen::Array3d power = Eigen::Array3d::Ones();    // In red, green and blue; linear.
  double ambient = 0.5;                             // The share that comes from all around.
};

struct LightChange {
  double time_s = 0;
  double duration_s = 0;
  std::optional<Eigen::Vector3d> from;
  std::optional<double> brightness;
  std::optional<Rgb> colour;
  std::optional<double> ambient;

  void Declare(OptionSet& options);
};

struct LightOptions {
  Eigen::Vector3d from = {-0.45, -0.3, 1};
  double brightness = 1;
  Rgb colour = {255, 255, 255};
  double ambient = 0.55;
  bool shadows = true;
  std::vector<LightChange> changes;

  Light At(Time time) const;
  void Declare(OptionSet& options);
};

}  // namespace skopos::sim
