#include "skopos/core/detail/registration.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "sensors/reprojection.hpp"

namespace skopos::detail {
namespace {

Eigen::AlignedBox2f FieldOfView(const Intrinsics& camera) {
  Eigen::AlignedBox2d field;
  for (const double x : {-2.0, camera.cx, camera.width + 1.0}) {
    for (const double y : {-2.0, camera.cy, camera.height + 1.0}) {
      field.extend(camera.Unproject({x, y}).head<2>());
    }
  }
  return field.cast<float>();
}

// Positive floats order as their bits do. Less one, the 0 of a blank pixel is the farthest of all.
float Nearer(float pixel_m, float depth_m) {
  const auto order = [](float metres) { return std::bit_cast<std::uint32_t>(metres) - 1; };
  return std::bit_cast<float>(std::min(order(pixel_m), order(depth_m)) + 1);
}

void Splat(const Landings& row, int count, int side, DepthImage& image) {
  if (side == 1) {
    for (int i = 0; i < count; ++i) {
      float& pixel = image(row.x[i], row.y[i]);
      pixel = Nearer(pixel, row.depth_m[i]);
    }
    return;
  }
  for (int i = 0; i < count; ++i) {
    for (int y = std::max(row.y[i], 0); y < std::min(row.y[i] + side, image.height()); ++y) {
      for (int x = std::max(row.x[i], 0); x < std::min(row.x[i] + side, image.width()); ++x) {
        image(x, y) = Nearer(image(x, y), row.depth_m[i]);
      }
    }
  }
}

}  // namespace

Registration::Registration(const DepthViewpoint& depth, const Intrinsics& colour)
    : colour_(colour),
      offset_(depth.colour_from_depth.translation().cast<float>()),
      footprint_px_(
          std::clamp(static_cast<int>(std::ceil(colour.fx / depth.intrinsics.fx)), 1, 16)),
      field_(FieldOfView(colour)) {
  const Intrinsics& source = depth.intrinsics;
  rays_.fill(Image<float>(PaddedWidth(source.width), source.height));
  for (int y = 0; y < source.height; ++y) {
    for (int x = 0; x < source.width; ++x) {
      const Eigen::Vector3d ray = depth.colour_from_depth.linear() * source.Unproject({x, y});
      for (int axis = 0; axis < 3; ++axis) rays_[axis](x, y) = static_cast<float>(ray[axis]);
    }
  }
}

DepthImage Registration::Apply(const DepthImage& depth, Kernel kernel) const {
  const auto reproject = kernel == Kernel::kVector ? Reproject : ReprojectPlainly;
  const Reprojection target{colour_, offset_, field_, footprint_px_};
  DepthImage registered(colour_.width, colour_.height);
  Landings row(PaddedWidth(depth.width()));
  for (int y = 0; y < depth.height(); ++y) {
    std::copy_n(depth.row(y), depth.width(), row.depth_m.begin());
    reproject(target, {rays_[0].row(y), rays_[1].row(y), rays_[2].row(y)}, depth.width(), row);
    Splat(row, depth.width(), footprint_px_, registered);
  }
  return registered;
}

}  // namespace skopos::detail
