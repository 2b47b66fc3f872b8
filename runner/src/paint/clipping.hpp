#pragma once

#include <Eigen/Geometry>
#include <algorithm>
#include <array>
#include <optional>

#include "skopos/core/camera.hpp"

namespace skopos::runner {

// What a camera can see, and a margin: beyond that, a lens model folds points back into view.
class ViewCone {
 public:
  explicit ViewCone(const Intrinsics& camera) {
    constexpr double kNearM = 0.02;
    constexpr double kMargin = 1.1;
    const double across = kMargin * std::max(camera.cx, camera.width - camera.cx) / camera.fx;
    const double down = kMargin * std::max(camera.cy, camera.height - camera.cy) / camera.fy;
    planes_ = {{{0, 0, 1, -kNearM},
                {1, 0, across, 0},
                {-1, 0, across, 0},
                {0, 1, down, 0},
                {0, -1, down, 0}}};
  }

  bool Contains(const Eigen::Vector3d& point) const {
    return point.allFinite() && std::ranges::all_of(planes_, [&](const Eigen::Vector4d& plane) {
             return plane.dot(point.homogeneous()) >= 0;
           });
  }

  // The part of a segment that is inside.
  std::optional<std::array<Eigen::Vector3d, 2>> Clip(Eigen::Vector3d from,
                                                     Eigen::Vector3d to) const {
    if (!from.allFinite() || !to.allFinite()) return std::nullopt;
    for (const Eigen::Vector4d& plane : planes_) {
      const double a = plane.dot(from.homogeneous());
      const double b = plane.dot(to.homogeneous());
      if (a < 0 && b < 0) return std::nullopt;
      if (a < 0 || b < 0) (a < 0 ? from : to) = (from + a / (a - b) * (to - from)).eval();
    }
    return std::array{from, to};
  }

 private:
  std::array<Eigen::Vector4d, 5> planes_;  // Positive inside.
};

}  // namespace skopos::runner
