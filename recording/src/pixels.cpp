#include "pixels.hpp"

#include <algorithm>

namespace skopos::recording {

DepthImage ToMetres(const Image<std::uint16_t>& units, double units_per_metre) {
  DepthImage metres(units.width(), units.height());
  std::ranges::transform(units.pixels(), metres.pixels().begin(),
                         [scale = static_cast<float>(units_per_metre)](std::uint16_t value) {
                           return static_cast<float>(value) / scale;
                         });
  return metres;
}

Image<std::uint16_t> ToUnits(const DepthImage& metres, double units_per_metre) {
  Image<std::uint16_t> units(metres.width(), metres.height());
  std::ranges::transform(metres.pixels(), units.pixels().begin(), [=](float depth_m) {
    const double rounded = depth_m * units_per_metre + 0.5;
    return static_cast<std::uint16_t>(rounded >= 1 && rounded < 65536 ? rounded : 0);
  });
  return units;
}

}  // namespace skopos::recording
