#pragma once

#include <cstdint>

#include "skopos/core/image.hpp"

// Between depth in metres and the whole numbers that files hold. 0 is "no reading" in both.
namespace skopos::recording {

DepthImage ToMetres(const Image<std::uint16_t>& units, double units_per_metre);

// Depth beyond the largest number becomes "no reading".
Image<std::uint16_t> ToUnits(const DepthImage& metres, double units_per_metre);

}  // namespace skopos::recording
