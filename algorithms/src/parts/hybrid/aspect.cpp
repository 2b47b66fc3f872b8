#include "parts/hybrid/aspect.hpp"

#include <algorithm>

namespace skopos::algorithms {
namespace {

constexpr float kLeastFacing = 0.3F;  // A depth camera is unsure of steeper surfaces.
constexpr float kRimSpacingPx = 2.5F;

}  // namespace

Aspect::Aspect(const Evidence& evidence, const Pose& pose, int point_count, int rim_count) {
  const Patch& rendering = evidence.Render(pose);
  if (rendering.window().empty()) return;
  const Sight& sight = evidence.sight();
  const Eigen::Isometry3f camera_from_part = pose.cast<float>();
  const Eigen::Vector3f eye = camera_from_part.inverse().translation();
  const auto stride_px = static_cast<float>(evidence.stride_px());
  const auto nearness_at = [&](const Eigen::Vector2f& pixel) {
    const Eigen::Vector2i cell = Rounded(pixel / stride_px);
    return NearnessAt(rendering, cell.x(), cell.y());
  };
  const auto covered =
      std::ranges::count_if(rendering.values(), [](float nearness) { return nearness > 0; });
  area_px = stride_px * stride_px * static_cast<float>(covered);

  for (const detail::OrientedPoint& point : evidence.model().points()) {
    if (std::ssize(points) >= point_count) break;
    if (point.normal.dot((eye - point.position).normalized()) < kLeastFacing) continue;
    const Eigen::Vector3f seen = camera_from_part * point.position;
    const float slack_m = sight.Sigma(seen.z()) + 2 * stride_px * seen.z() / sight.focal_px();
    if (nearness_at(sight.Project(seen)) * (seen.z() - slack_m) < 1) points.push_back(point);
  }

  rim = evidence.model().creases().RimFrom(eye, rim_count, kRimSpacingPx / sight.focal_px());
  std::erase_if(rim, [&](const RimPoint& point) {
    const ContourPoint contour(sight, camera_from_part, point);
    return nearness_at(contour.pixel + (stride_px + 1) * contour.normal) > 0;
  });
}

}  // namespace skopos::algorithms
