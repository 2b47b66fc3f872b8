#pragma once

#include <Eigen/Core>
#include <string_view>

#include "skopos/core/image.hpp"

namespace skopos::runner {

// Writes a line of UTF-8 from its top left corner. Without a font file, only ASCII shows.
void Letter(std::string_view text, const Eigen::Vector2f& corner, float height_px, Rgb colour,
            ColourImage& image);

float WidthOf(std::string_view text, float height_px);

// `over` at that opacity.
inline Rgb Blend(Rgb under, Rgb over, float opacity) {
  const auto mix = [&](float a, float b) {
    return static_cast<std::uint8_t>(a + (b - a) * opacity);
  };
  return {mix(under.r, over.r), mix(under.g, over.g), mix(under.b, over.b)};
}

}  // namespace skopos::runner
