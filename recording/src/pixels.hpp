#pragma once

#include <cstdint>

#include "skopos/core/camera.hpp"
#include "skopos/core/image.hpp"

namespace skopos::recording {

// Between depth in metres and the whole numbers that files hold. 0 is "no reading" in both.
DepthImage ToMetres(const Image<std::uint16_t>& units, double units_per_metre);

// Depth beyond the largest number becomes "no reading".
Image<std::uint16_t> ToUnits(const DepthImage& metres, double units_per_metre);

// What a camera with other intrinsics would see from the same place; zero where the image has
// nothing. Colour is interpolated. Depth and labels are not, as that would invent surfaces.
template <class Pixel>
Image<Pixel> Resample(const Image<Pixel>& image, const Intrinsics& from, const Intrinsics& to);

}  // namespace skopos::recording
