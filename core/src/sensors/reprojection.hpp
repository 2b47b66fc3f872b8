#pragma once

#include <Eigen/Geometry>
#include <array>
#include <cstdint>
#include <vector>

#include "skopos/core/camera.hpp"

// The inner loop of registration: where each pixel of a row of depth lands in the colour image.
namespace skopos::detail {

struct Reprojection {
  Intrinsics colour;
  Eigen::Vector3f offset_m;   // The depth camera's origin, in the colour camera's frame.
  Eigen::AlignedBox2f field;  // Of x / z and y / z.
  int footprint_px;

  // Adding this to a point's pixel and rounding down gives the first pixel of its footprint.
  float CornerShiftPx() const { return 1 - static_cast<float>(footprint_px) / 2; }
};

// The first pixel of each footprint. One that misses the image is at (0, 0) with a depth of 0.
struct Landings {
  explicit Landings(int size) : x(size), y(size), depth_m(size) {}

  std::vector<std::int32_t> x;
  std::vector<std::int32_t> y;
  std::vector<float> depth_m;  // Before, as measured; after, along the colour camera's axis.
};

// Each pixel's point at 1 m, along the colour camera's axes. Rays and landings are PaddedWidth
// long.
using RayRow = std::array<const float*, 3>;

void Reproject(const Reprojection& target, const RayRow& rays, int count, Landings& row);
void ReprojectPlainly(const Reprojection& target, const RayRow& rays, int count, Landings& row);

}  // namespace skopos::detail
