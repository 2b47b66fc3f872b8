#include "skopos/core/detail/registration.hpp"

#include <algorithm>
#include <cmath>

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

void Splat(int left, int top, int side, float depth_m, DepthImage& image) {
  for (int y = top; y < top + side; ++y) {
    for (int x = left; x < left + side; ++x) {
      if (!image.Contains(x, y)) continue;
      float& pixel = image(x, y);
      pixel = pixel == 0 ? depth_m : std::min(pixel, depth_m);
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
  rays_.fill(Image<float>(source.width, source.height));
  for (int y = 0; y < source.height; ++y) {
    for (int x = 0; x < source.width; ++x) {
      const Eigen::Vector3d ray = depth.colour_from_depth.linear() * source.Unproject({x, y});
      for (int axis = 0; axis < 3; ++axis) rays_[axis](x, y) = static_cast<float>(ray[axis]);
    }
  }
}

DepthImage Registration::Apply(const DepthImage& depth) const {
  using Row = Eigen::ArrayXf;
  const int width = depth.width();
  const auto row = [width](const Image<float>& image, int y) {
    return Row::Map(image.row(y), width);
  };
  // Adding this and rounding down gives the footprint's first pixel, plus kBias to keep it
  // positive.
  constexpr int kBias = 64;
  const double shift = kBias + 1 - footprint_px_ / 2.0;
  const Eigen::Array2f focal = Eigen::Array2d(colour_.fx, colour_.fy).cast<float>();
  const Eigen::Array2f centre =
      Eigen::Array2d(colour_.cx + shift, colour_.cy + shift).cast<float>();
  const bool is_distorted = colour_.IsDistorted();

  DepthImage registered(colour_.width, colour_.height);
  Row z(width);
  Row ray_x(width);
  Row ray_y(width);
  for (int y = 0; y < depth.height(); ++y) {
    z = row(depth, y) * row(rays_[2], y) + offset_.z();
    ray_x = (row(depth, y) * row(rays_[0], y) + offset_.x()) / z;
    ray_y = (row(depth, y) * row(rays_[1], y) + offset_.y()) / z;
    for (int x = 0; x < width; ++x) {
      const Eigen::Vector2f ray(ray_x[x], ray_y[x]);
      if (!(depth(x, y) > 0 && z[x] > 0) || !field_.contains(ray)) continue;
      Eigen::Array2f pixel = focal * ray.array() + centre;
      if (is_distorted)
        pixel = (colour_.Project({ray.x(), ray.y(), 1}).array() + shift).cast<float>();
      Splat(static_cast<int>(pixel.x()) - kBias, static_cast<int>(pixel.y()) - kBias, footprint_px_,
            z[x], registered);
    }
  }
  return registered;
}

}  // namespace skopos::detail
