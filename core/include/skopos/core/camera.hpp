#pragma once

#include <Eigen/Core>
#include <array>

namespace skopos {

// A pinhole camera with OpenCV's lens model. Pixel (0, 0) is the centre of the top left pixel.
struct Intrinsics {
  int width = 0;
  int height = 0;
  double fx = 0;
  double fy = 0;
  double cx = 0;
  double cy = 0;
  std::array<double, 8> distortion{};  // k1, k2, p1, p2, k3, k4, k5, k6.

  bool IsDistorted() const;

  // The pixel that sees a point in front of the camera.
  Eigen::Vector2d Project(const Eigen::Vector3d& point_in_camera) const;

  // The point that a pixel sees at a depth along the optical axis.
  Eigen::Vector3d Unproject(const Eigen::Vector2d& pixel, double depth_m = 1) const;

  // The same lens and field of view on an image of another size.
  Intrinsics Resized(int new_width, int new_height) const;

  bool operator==(const Intrinsics&) const = default;
};

}  // namespace skopos
