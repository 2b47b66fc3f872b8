#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <memory>
#include <numbers>
#include <vector>

#include "skopos/algorithms/table/table.hpp"
#include "skopos/core/frame.hpp"
#include "skopos/core/part.hpp"
#include "skopos/core/random.hpp"

// Frames of exact boxes and cylinders on a table. It shares no code with the tracker's renderer.
namespace skopos::test {

inline constexpr Intrinsics kSmallCamera{240, 180, 400, 400, 119.5, 89.5};

// Seen from 45 degrees above; the optical axis meets it at 0.707 m.
inline algorithms::Table TiltedTable() {
  return {.up = Eigen::Vector3d(0, -1, -1).normalized(), .camera_height_m = 0.5};
}

// camera_from_table, with its origin on the optical axis, x to the right and z up.
inline Pose TableFrame() {
  return MakePose({0, 0, std::sqrt(0.5)},
                  Eigen::Quaterniond(RotationFromVector({ToRadians(135), 0, 0})));
}

struct Body {
  Part part;
  Pose pose = Pose::Identity();
};

// The depth at which a ray with z = 1 enters a body; 0 if it misses.
inline double DepthOfHit(const Body& body, const Eigen::Vector3d& ray) {
  const Eigen::Vector3d from = -(body.pose.linear().transpose() * body.pose.translation());
  const Eigen::Vector3d along = body.pose.linear().transpose() * ray;
  double enter = 0;
  double leave = std::numeric_limits<double>::infinity();
  const auto keep = [&](double a, double b) {
    enter = std::max(enter, std::min(a, b));
    leave = std::min(leave, std::max(a, b));
  };
  const auto slab = [&](int axis, double low, double high) {
    keep((low - from[axis]) / along[axis], (high - from[axis]) / along[axis]);
  };
  if (const auto& box = body.part.shape.box_m) {
    for (int axis = 0; axis < 3; ++axis) slab(axis, -(*box)[axis] / 2, (*box)[axis] / 2);
  } else {
    const auto [diameter, length] = *body.part.shape.cylinder;
    const double a = along.head<2>().squaredNorm();
    const double b = along.head<2>().dot(from.head<2>());
    const double root = b * b - a * (from.head<2>().squaredNorm() - diameter * diameter / 4);
    if (root < 0) return 0;
    keep((-b - std::sqrt(root)) / a, (-b + std::sqrt(root)) / a);
    slab(2, 0, length);
  }
  return enter < leave ? enter : 0;
}

inline Frame CastRays(const std::vector<Body>& bodies, int index = 0, double noise_m = 0.0015,
                      const Intrinsics& camera = kSmallCamera) {
  const algorithms::Table table = TiltedTable();
  Random random = Random(1, "ray cast").At(index);
  auto depth = std::make_shared<DepthImage>(camera.width, camera.height);
  auto colour = std::make_shared<ColourImage>(camera.width, camera.height, Rgb{200, 200, 200});
  for (int y = 0; y < camera.height; ++y) {
    for (int x = 0; x < camera.width; ++x) {
      const Eigen::Vector3d ray = camera.Unproject({x, y});
      double nearest = -table.camera_height_m / table.up.dot(ray);
      for (const Body& body : bodies) {
        const double hit = DepthOfHit(body, ray);
        if (hit <= 0 || hit >= nearest) continue;
        nearest = hit;
        (*colour)(x, y) = body.part.colour.value_or(Rgb{200, 200, 200});
      }
      (*depth)(x, y) =
          static_cast<float>(nearest + noise_m * std::numbers::sqrt3 * random.Uniform(-1, 1));
    }
  }
  return {.time = FromSeconds(index / 30.0),
          .colour_time = FromSeconds(index / 30.0),
          .colour = colour,
          .depth = depth,
          .intrinsics = camera};
}

}  // namespace skopos::test
