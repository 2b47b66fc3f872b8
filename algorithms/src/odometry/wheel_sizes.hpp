#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "skopos/core/devices.hpp"

namespace skopos::algorithms {

// What a calibration finds, in the order that every vector of three sizes has.
inline constexpr std::array kWheelSizes = {&WheelGeometry::wheel_separation_m,
                                           &WheelGeometry::left_wheel_diameter_m,
                                           &WheelGeometry::right_wheel_diameter_m};

// Relative, and the largest of the three.
inline double LargestChange(const WheelGeometry& from, const WheelGeometry& to) {
  double largest = 0;
  for (const auto size : kWheelSizes)
    largest = std::max(std::abs(to.*size / from.*size - 1), largest);
  return largest;
}

}  // namespace skopos::algorithms
