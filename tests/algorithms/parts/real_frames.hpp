#pragma once

#include <algorithm>
#include <filesystem>

#include "skopos/core/detail/image_codecs.hpp"
#include "skopos/core/frame.hpp"

namespace skopos::test {

inline Frame LoadFrame(const std::filesystem::path& colour, const std::filesystem::path& depth,
                       float units_per_m, const Intrinsics& camera, Time time = {}) {
  const Image<std::uint16_t> units = detail::LoadGrey16(depth);
  auto metres = std::make_shared<DepthImage>(units.width(), units.height());
  std::ranges::transform(units.pixels(), metres->pixels().begin(),
                         [&](float reading) { return reading / units_per_m; });
  return {.time = time,
          .colour_time = time,
          .colour = std::make_shared<ColourImage>(detail::LoadColour(colour)),
          .depth = metres,
          .intrinsics = camera};
}

}  // namespace skopos::test
