#pragma once

#include <cstdint>

#include "skopos/core/random.hpp"

// Random bits for every pixel of an image, cheap enough to vectorise: Random keys each row, and a
// 32-bit mixer (Wellons 2018) counts along it.
namespace skopos::sim {

inline std::uint32_t RowKey(const Random& image, int row) {
  return static_cast<std::uint32_t>(image.At(static_cast<std::uint64_t>(row)).Bits());
}

inline std::uint32_t HashedBits(std::uint32_t row_key, int column) {
  std::uint32_t bits = row_key + static_cast<std::uint32_t>(column);
  bits = (bits ^ (bits >> 16)) * 0x7feb352d;
  bits = (bits ^ (bits >> 15)) * 0x846ca68b;
  return bits ^ (bits >> 16);
}

inline float ByteOf(std::uint32_t word, int byte) {
  return static_cast<float>(word >> (8 * byte) & 255);
}

}  // namespace skopos::sim
