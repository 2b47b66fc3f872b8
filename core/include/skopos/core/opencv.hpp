#pragma once

#include <cstdint>
#include <opencv2/core/mat.hpp>
#include <type_traits>

#include "skopos/core/image.hpp"

// For code that uses OpenCV, and links it itself.
namespace skopos {

// A matrix that shares the image's pixels. Colour is in the order R, G, B. OpenCV has no read-only
// matrix: do not write through the view of a const image.
template <class Pixel>
cv::Mat AsMat(const Image<Pixel>& image) {
  using Element = std::conditional_t<std::is_same_v<Pixel, Rgb>, cv::Vec3b, Pixel>;
  return {image.height(), image.width(), cv::traits::Type<Element>::value,
          const_cast<Pixel*>(image.row(0))};
}

}  // namespace skopos
