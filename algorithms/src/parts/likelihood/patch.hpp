#pragma once

#include <hwy/aligned_allocator.h>

#include <algorithm>
#include <cstddef>
#include <span>

namespace skopos::algorithms {

inline constexpr int kBandRows = 4;

// The pixels from (left, top) up to but not including (right, bottom), each a multiple of four.
struct Window {
  int left = 0;
  int top = 0;
  int right = 0;
  int bottom = 0;

  int width() const { return right - left; }
  int height() const { return bottom - top; }
  bool empty() const { return right <= left || bottom <= top; }

  Window Overlap(const Window& other) const {
    const Window shared{std::max(left, other.left), std::max(top, other.top),
                        std::min(right, other.right), std::min(bottom, other.bottom)};
    return shared.empty() ? Window() : shared;
  }
};

// A number for each pixel of a window. It is stored in bands of four rows, column by column, so
// that a SIMD vector of any width holds a compact tile: 1x4, 2x4 or 4x4 pixels. Parts are a few
// pixels across, and a vector that lay along a row would mostly miss them.
class Patch {
 public:
  Patch() = default;
  explicit Patch(const Window& window) { Reset(window); }

  // Moves to another window, whose values are left undefined.
  void Resize(const Window& window);

  // The same, but fills it with zeros.
  void Reset(const Window& window);

  // The same, but takes `source` times `scale` wherever that has pixels.
  void ResetFrom(const Window& window, const Patch& source, float scale);

  const Window& window() const { return window_; }

  // The next pixel to the right is kBandRows further on.
  float* At(int x, int y) { return values_.get() + Index(x, y); }
  const float* At(int x, int y) const { return values_.get() + Index(x, y); }

  std::span<float> values() { return {values_.get(), size()}; }
  std::span<const float> values() const { return {values_.get(), size()}; }

 private:
  std::size_t size() const { return static_cast<std::size_t>(window_.width()) * window_.height(); }

  int Index(int x, int y) const {
    const int row = y & (kBandRows - 1);
    return (y - row - window_.top) * window_.width() + (x - window_.left) * kBandRows + row;
  }

  Window window_;
  hwy::AlignedFreeUniquePtr<float[]> values_;
  std::size_t capacity_ = 0;
};

// Where two renderings of inverse depth overlap, clears the pixel of the one that is farther.
void HideEachOther(Patch& a, Patch& b);

}  // namespace skopos::algorithms
