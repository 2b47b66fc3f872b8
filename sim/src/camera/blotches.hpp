#pragma once

#include <cmath>
#include <cstdint>
#include <vector>

#include "skopos/core/detail/kernels.hpp"
#include "skopos/core/random.hpp"

namespace skopos::sim {

// Four independent, nearly normal fields of correlated noise, one in each byte of a word.
//
// A Kinect matches a window of dots around each pixel, so neighbours share most of their evidence.
// Likewise each value here is the sum of white noise over a square window, which makes the
// correlation fall in a straight line to 0 at the window's side. The white noise has two bits, so
// the sums of up to 9 by 9 pixels stay within their bytes.
class Blotches {
 public:
  Blotches(const Random& random, int width, int window_px, int first_row, detail::Kernel kernel);

  // The words of one row after another, padded to whole vectors.
  const std::uint32_t* NextRow();

  static float Mean(int window_px) { return 1.5F * static_cast<float>(window_px * window_px); }
  static float Sigma(int window_px) { return std::sqrt(1.25F) * static_cast<float>(window_px); }

 private:
  void Slide();

  Random random_;
  int window_px_;
  int next_white_row_;
  detail::Kernel kernel_;
  std::vector<std::uint32_t> white_;  // The rows within the window, as a ring.
  std::vector<std::uint32_t> column_sums_;
  std::vector<std::uint32_t> sums_;
};

}  // namespace skopos::sim
