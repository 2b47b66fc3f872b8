#pragma once

#include <vector>

#include "parts/hybrid/evidence.hpp"

namespace skopos::algorithms {

// What a part shows at about one pose, in its own frame.
struct Aspect {
  Aspect(const Evidence& evidence, const Pose& pose, int point_count, int rim_count);

  std::vector<detail::OrientedPoint> points;  // Facing the camera, and not hidden by the part.
  std::vector<RimPoint> rim;                  // On the outside of its silhouette.
  float area_px = 0;
};

// A rim point as the camera sees it.
struct ContourPoint {
  ContourPoint(const Sight& sight, const Eigen::Isometry3f& pose, const RimPoint& rim)
      : position(pose * rim.position),
        pixel(sight.Project(position)),
        normal(position.cross(pose.linear() * rim.tangent).head<2>().normalized()) {}

  // The pixel that lies so far outside the contour.
  Eigen::Vector2i At(float out_px) const { return Rounded(pixel + out_px * normal); }

  Eigen::Vector3f position;
  Eigen::Vector2f pixel;
  Eigen::Vector2f normal;  // Outwards, in the image.
};

}  // namespace skopos::algorithms
