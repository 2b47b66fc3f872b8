#pragma once

#include <cstdint>
#include <functional>
#include <mutex>
#include <vector>

#include "skopos/core/image.hpp"

namespace skopos::sim {

// A colour as one word, with red in the lowest byte.
using Packed = std::uint32_t;

constexpr Packed Pack(Rgb colour) {
  return Packed{colour.r} | Packed{colour.g} << 8 | Packed{colour.b} << 16;
}

// A picture that repeats without end, at ever halved sizes (Williams 1983).
class Texture {
 public:
  // Its sides are powers of two. `texels` repeats the first row and column after the last.
  struct Level {
    int width;
    int height;
    Image<Packed> texels;
  };

  // The picture is made only if it is ever drawn. Over 2048 pixels a side, it is scaled down.
  explicit Texture(std::function<ColourImage()> paint) : paint_(std::move(paint)) {}

  const std::vector<Level>& levels() const;  // The finest first.

 private:
  std::function<ColourImage()> paint_;
  mutable std::once_flag painted_;
  mutable std::vector<Level> levels_;
};

}  // namespace skopos::sim
