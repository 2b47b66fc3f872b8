#pragma once

#include <array>
#include <cmath>
#include <cstdint>

#include "skopos/core/camera.hpp"
#include "skopos/core/image.hpp"

namespace skopos::sim {

// A lens that may distort, as a pinhole camera that sees all that it sees and a warp from that.
class Lens {
 public:
  explicit Lens(const Intrinsics& intrinsics);

  const Intrinsics& intrinsics() const { return intrinsics_; }
  const Intrinsics& pinhole() const { return pinhole_; }
  bool distorts() const { return !sources_[0].empty(); }

  // Both need a lens that distorts. This one blends packed colours, and pads the rows.
  Image<std::uint32_t> WarpColours(const Image<std::uint32_t>& picture) const;

  // Takes the pinhole's nearest pixel, as depths and labels must not be blended.
  template <class Pixel>
  Image<Pixel> WarpExactly(const Image<Pixel>& image) const {
    Image<Pixel> warped(intrinsics_.width, intrinsics_.height);
    for (int y = 0; y < warped.height(); ++y) {
      for (int x = 0; x < warped.width(); ++x) {
        warped(x, y) = image(static_cast<int>(std::lrint(sources_[0](x, y))),
                             static_cast<int>(std::lrint(sources_[1](x, y))));
      }
    }
    return warped;
  }

 private:
  Intrinsics intrinsics_;
  Intrinsics pinhole_;
  std::array<Image<float>, 2> sources_;  // For each pixel, the pinhole's column and row.
};

}  // namespace skopos::sim
