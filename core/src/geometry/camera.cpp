#include "skopos/core/camera.hpp"

#include <Eigen/LU>
#include <algorithm>

namespace skopos {
namespace {

Eigen::Vector2d Distort(const std::array<double, 8>& distortion, const Eigen::Vector2d& ray) {
  const auto& [k1, k2, p1, p2, k3, k4, k5, k6] = distortion;
  const double x = ray.x();
  const double y = ray.y();
  const double r2 = ray.squaredNorm();
  const double radial =
      (1 + r2 * (k1 + r2 * (k2 + r2 * k3))) / (1 + r2 * (k4 + r2 * (k5 + r2 * k6)));
  return {x * radial + 2 * p1 * x * y + p2 * (r2 + 2 * x * x),
          y * radial + p1 * (r2 + 2 * y * y) + 2 * p2 * x * y};
}

// Newton's method, as plain fixed-point iteration diverges in the corners of a strong lens.
Eigen::Vector2d Undistort(const std::array<double, 8>& distortion, const Eigen::Vector2d& seen) {
  constexpr double kNudge = 1e-7;
  Eigen::Vector2d ray = seen;
  for (int iteration = 0; iteration < 20; ++iteration) {
    const Eigen::Vector2d at = Distort(distortion, ray);
    if ((at - seen).squaredNorm() < 1e-22) break;
    Eigen::Matrix2d slope;
    slope << Distort(distortion, ray + Eigen::Vector2d(kNudge, 0)) - at,
        Distort(distortion, ray + Eigen::Vector2d(0, kNudge)) - at;
    if (slope.determinant() <= 0) break;  // Past the fold of the model, no ray is right.
    ray -= slope.inverse() * (at - seen) * kNudge;
  }
  return ray;
}

}  // namespace

bool Intrinsics::IsDistorted() const {
  return std::ranges::any_of(distortion, [](double coefficient) { return coefficient != 0; });
}

Eigen::Vector2d Intrinsics::Project(const Eigen::Vector3d& point_in_camera) const {
  const Eigen::Vector2d ray = Distort(distortion, point_in_camera.head<2>() / point_in_camera.z());
  return {fx * ray.x() + cx, fy * ray.y() + cy};
}

Eigen::Vector3d Intrinsics::Unproject(const Eigen::Vector2d& pixel, double depth_m) const {
  Eigen::Vector2d ray((pixel.x() - cx) / fx, (pixel.y() - cy) / fy);
  if (IsDistorted()) ray = Undistort(distortion, ray);
  return {ray.x() * depth_m, ray.y() * depth_m, depth_m};
}

Intrinsics Intrinsics::Resized(int new_width, int new_height) const {
  const double scale_x = static_cast<double>(new_width) / width;
  const double scale_y = static_cast<double>(new_height) / height;
  return {.width = new_width,
          .height = new_height,
          .fx = fx * scale_x,
          .fy = fy * scale_y,
          .cx = (cx + 0.5) * scale_x - 0.5,
          .cy = (cy + 0.5) * scale_y - 0.5,
          .distortion = distortion};
}

}  // namespace skopos
