#include "skopos/core/kinect.hpp"

#include <algorithm>
#include <array>

namespace skopos {

KinectCodeModel KinectCodeModel::FromDevice(double emitter_baseline_cm,
                                            double reference_distance_cm,
                                            double reference_pixel_size, double constant_shift) {
  const double baseline_px = emitter_baseline_cm / reference_pixel_size;
  return {.scale_m = 0.04 * baseline_px * reference_distance_cm,
          .offset = 4 * baseline_px + 4 * constant_shift + 1.5};
}

double KinectCodeModel::Metres(std::uint16_t code) const {
  return code >= kNoReading || code > Code(kMaxDepthM) ? 0 : scale_m / (offset - code);
}

DepthImage KinectCodeModel::ToMetres(const KinectCodeImage& codes) const {
  std::array<float, kNoReading + 1> table{};
  for (std::uint16_t code = 0; code < kNoReading; ++code) {
    table[code] = static_cast<float>(Metres(code));
  }
  DepthImage depth(codes.width(), codes.height());
  std::ranges::transform(codes.pixels(), depth.pixels().begin(),
                         [&](std::uint16_t code) { return table[std::min(code, kNoReading)]; });
  return depth;
}

}  // namespace skopos
