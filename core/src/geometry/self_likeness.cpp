#include "geometry/self_likeness.hpp"

#include <algorithm>

#include "skopos/core/detail/surface_points.hpp"

namespace skopos {
namespace {

constexpr int kMaxTriangles = 2000;
constexpr int kSurfaceProbes = 300;

float DistanceToSegment(const Eigen::Vector3f& point, const Eigen::Vector3f& from,
                        const Eigen::Vector3f& to) {
  const Eigen::Vector3f along = to - from;
  const float share = std::clamp((point - from).dot(along) / along.squaredNorm(), 0.0F, 1.0F);
  return (from + share * along - point).norm();
}

float DistanceToTriangle(const Eigen::Vector3f& point,
                         const std::array<Eigen::Vector3f, 3>& corners) {
  const Eigen::Vector3f normal = (corners[1] - corners[0]).cross(corners[2] - corners[0]);
  bool is_over_face = true;
  float to_border = std::numeric_limits<float>::max();
  for (int i = 0; i < 3; ++i) {
    const Eigen::Vector3f& from = corners[i];
    const Eigen::Vector3f& to = corners[(i + 1) % 3];
    is_over_face = is_over_face && (to - from).cross(point - from).dot(normal) > 0;
    to_border = std::min(to_border, DistanceToSegment(point, from, to));
  }
  return is_over_face ? std::abs(normal.normalized().dot(point - corners[0])) : to_border;
}

}  // namespace

SelfLikeness::SelfLikeness(const Mesh& mesh) : mesh_(mesh) {
  const Eigen::Vector3d sides = mesh.Bounds().sizes();
  tolerance_m_ = static_cast<float>(0.02 * (sides.sum() - sides.minCoeff() - sides.maxCoeff()));
  double total = 0;
  for (const auto& [a, b, c] : mesh.triangles) {
    const auto& at = mesh.vertices;
    const double area = (at[b] - at[a]).cross(at[c] - at[a]).norm();
    centroid_ += area / 3 * (at[a] + at[b] + at[c]).cast<double>();
    total += area;
  }
  if (total > 0) centroid_ /= total;
}

void SelfLikeness::Prepare() const {
  const Mesh simple = Simplify(mesh_, kMaxTriangles);
  for (const auto& [a, b, c] : simple.triangles) {
    Triangle& triangle = triangles_.emplace_back();
    triangle.corners = {simple.vertices[a], simple.vertices[b], simple.vertices[c]};
    for (const Eigen::Vector3f& corner : triangle.corners) {
      triangle.reach.extend((corner.array() - tolerance_m_).matrix());
      triangle.reach.extend((corner.array() + tolerance_m_).matrix());
    }
  }
  probes_ = simple.vertices;  // They mark small features that an even spread would miss.
  for (const detail::OrientedPoint& point : detail::SampleOriented(simple, kSurfaceProbes)) {
    probes_.push_back(point.position);
  }
}

bool SelfLikeness::IsNearSurface(const Eigen::Vector3f& point) const {
  return std::ranges::any_of(triangles_, [&](const Triangle& triangle) {
    return triangle.reach.contains(point) &&
           DistanceToTriangle(point, triangle.corners) <= tolerance_m_;
  });
}

bool SelfLikeness::Survives(const Pose& motion) const {
  if ((motion * centroid_ - centroid_).norm() > tolerance_m_) return false;
  if (probes_.empty()) Prepare();
  const Eigen::Isometry3f moved = motion.cast<float>();
  return std::ranges::all_of(
      probes_, [&](const Eigen::Vector3f& probe) { return IsNearSurface(moved * probe); });
}

}  // namespace skopos
