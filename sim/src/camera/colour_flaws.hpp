#pragma once

#include "camera/camera_options.hpp"
#include "render/texture.hpp"
#include "skopos/core/random.hpp"

// What a colour sensor makes of a flawless picture: a GRBG mosaic with noise that grows with the
// signal, interpolated bilinearly. Without the mosaic, each channel has noise of its own.
namespace skopos::sim {

// The sum of a word's four bytes is nearly normal, with this mean and standard deviation.
inline constexpr float kByteSumMean = 510;
inline constexpr float kByteSumSigma = 147.8F;

// Both fill rows `top` to `bottom` of the image, from a picture that is PaddedWidth wide.
void SenseColour(const Image<Packed>& picture, const ColourOptions& options, const Random& random,
                 int top, int bottom, ColourImage& image);
void SenseColourPlainly(const Image<Packed>& picture, const ColourOptions& options,
                        const Random& random, int top, int bottom, ColourImage& image);

// The row or column that stands in for one just outside the image. It keeps the mosaic's order.
inline int Mirrored(int index, int size) {
  if (index < 0) return 1;
  return index < size ? index : size - 2;
}

}  // namespace skopos::sim
