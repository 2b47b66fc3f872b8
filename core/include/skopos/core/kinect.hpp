#pragma once

#include <cstdint>

#include "skopos/core/image.hpp"

namespace skopos {

using KinectCodeImage = Image<std::uint16_t>;

// How a Kinect v1's 11-bit disparity codes stand for depth: z = scale_m / (offset - code).
// The defaults are those of a typical unit.
struct KinectCodeModel {
  static constexpr std::uint16_t kNoReading = 2047;
  static constexpr double kMaxDepthM = 10;  // Codes that stand for more are noise.

  double scale_m = 345.489;
  double offset = 1089.408;

  // From the constants that a unit stores, in the units that libfreenect reports them in.
  static KinectCodeModel FromDevice(double emitter_baseline_cm, double reference_distance_cm,
                                    double reference_pixel_size, double constant_shift);

  double Metres(std::uint16_t code) const;                                  // 0 for no reading.
  double Code(double depth_m) const { return offset - scale_m / depth_m; }  // Before rounding.

  DepthImage ToMetres(const KinectCodeImage& codes) const;

  bool operator==(const KinectCodeModel&) const = default;
};

}  // namespace skopos
