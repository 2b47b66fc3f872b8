#pragma once

#include <filesystem>
#include <optional>

#include "skopos/core/image.hpp"

// What the report, the video and the viewer paint alike.
namespace skopos::runner {

// Colours depth images: near is yellow, far is blue, and no reading is black. The range is what
// the images mostly hold, and follows them slowly, so that the colours do not flicker.
class DepthColours {
 public:
  ColourImage Paint(const DepthImage& depth);

  double nearest_m() const { return 1 / nearest_per_m_; }
  double farthest_m() const { return 1 / farthest_per_m_; }

  // From the farthest at share 0 to the nearest at 1.
  static Rgb At(double share);

 private:
  void Follow(const DepthImage& depth);

  bool has_range_ = false;
  double nearest_per_m_ = 2;  // Inverse depth gives near things more shades.
  double farthest_per_m_ = 0.2;
};

// DejaVu Sans, which covers Greek and Spanish, or the TrueType file that SKOPOS_FONT names.
std::optional<std::filesystem::path> FindFont(bool bold = false);

}  // namespace skopos::runner
