#pragma once

#include <fmt/format.h>

#include <string>
#include <string_view>

#include "bags/bag_file.hpp"
#include "skopos/core/error.hpp"
#include "skopos/core/image.hpp"

// The pixels of an Image or a CompressedImage, whichever the topic has. Each function throws
// InputError for a broken message and for an encoding that it does not support.
namespace skopos::recording::ros {

// In lower case, such as "rgb8" or "16uc1". Of a CompressedImage, that before it was compressed,
// which is empty if it is not stated.
std::string PixelEncoding(const Topic& topic, std::string_view bytes);

ColourImage DecodeColour(const Topic& topic, std::string_view bytes);

// The scale is that of 16-bit pixels.
DepthImage DecodeDepth(const Topic& topic, std::string_view bytes, double units_per_metre);

template <class Pixel>
Image<Pixel> NewImage(std::uint32_t width, std::uint32_t height) {
  if (std::min(width, height) < 1 || std::max(width, height) > kMaxImageSide) {
    throw InputError(fmt::format("the image is {}x{}, and each side must be from 1 to {}", width,
                                 height, kMaxImageSide));
  }
  return {static_cast<int>(width), static_cast<int>(height)};
}

}  // namespace skopos::recording::ros
