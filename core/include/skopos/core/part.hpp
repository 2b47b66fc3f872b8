#pragma once

#include <array>
#include <optional>
#include <string>

#include "skopos/core/image.hpp"
#include "skopos/core/options.hpp"
#include "skopos/core/pose.hpp"
#include "skopos/core/shape.hpp"
#include "skopos/core/symmetry.hpp"

namespace skopos {

// The colours that count as a part's, each from its first number to its second.
struct HsvRange {
  std::array<double, 2> hue_deg = {0, 360};  // Wraps: red is {340, 20}.
  std::array<double, 2> saturation = {0, 1};
  std::array<double, 2> value = {0, 1};

  void Declare(OptionSet& options);
};

// A rigid object to be tracked, as far as the algorithms may know it.
struct Part {
  std::string name;
  Shape shape;
  std::optional<Rgb> colour;
  std::optional<HsvRange> hsv;  // Beats the range that a detector derives from `colour`.
  Symmetry::Kind symmetry = Symmetry::Kind::kAutomatic;
  std::optional<Pose> initial_pose;  // camera_from_part; a rough guess.

  void Declare(OptionSet& options);
};

}  // namespace skopos
