#include "parts/part_model.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace skopos::algorithms {
namespace {

constexpr double kNearestDepthM = 0.05;

// A prism with as few sides as stay within a fraction of the sensor's noise of the cylinder. It
// has the same perimeter, and so on average the same width.
Mesh CoarseCylinder(const Shape::Cylinder& cylinder) {
  constexpr double kToleranceM = 0.0005;
  const double fewest = std::numbers::pi * std::sqrt(cylinder.diameter_m / (4 * kToleranceM));
  const int sides = 4 * std::clamp(static_cast<int>(std::ceil(fewest / 4)), 2, 16);
  const double half_angle = std::numbers::pi / sides;
  return MakeCylinder(cylinder.diameter_m * half_angle / std::sin(half_angle), cylinder.length_m,
                      sides);
}

bool IsInsideOut(const Mesh& mesh) {
  const Eigen::Vector3f centre = mesh.Bounds().center().cast<float>();
  double volume = 0;
  for (const auto& [a, b, c] : mesh.triangles) {
    volume += (mesh.vertices[a] - centre)
                  .dot((mesh.vertices[b] - centre).cross(mesh.vertices[c] - centre));
  }
  return volume < 0;
}

Mesh TrackingMesh(const Shape& shape, int max_triangles) {
  Mesh mesh =
      shape.cylinder ? Weld(CoarseCylinder(*shape.cylinder)) : Simplify(*shape.mesh, max_triangles);
  if (IsInsideOut(mesh)) {
    for (auto& triangle : mesh.triangles) std::swap(triangle[1], triangle[2]);
  }
  return mesh;
}

}  // namespace

PartModel::PartModel(const Part& part, const PartTrackerOptions& options)
    : PartModel(part, TrackingMesh(part.shape, options.max_triangles), options) {}

PartModel::PartModel(const Part& part, const Mesh& mesh, const PartTrackerOptions& options)
    : symmetry_(part.shape, part.symmetry),
      bounds_(mesh.Bounds()),
      surface_(mesh),
      solid_(mesh, options.penalties.allowed_overlap_m) {}

Pose PartModel::Stepped(const Pose& pose, const Vector6d& step) const {
  // Through a quaternion, so that rounding cannot build up into a shear.
  const Eigen::Quaterniond rotation(pose.linear() * RotationFromVector(step.tail<3>()));
  Pose stepped = MakePose(Centre(pose) + step.head<3>(), rotation);
  stepped.translation() -= stepped.linear() * bounds_.center();
  return stepped;
}

Vector6d PartModel::StepBetween(const Pose& from, const Pose& to) const {
  Vector6d step;
  step << Centre(to) - Centre(from), VectorFromRotation(from.linear().transpose() * to.linear());
  return step;
}

bool PartModel::ShowsTurnAbout(int axis) const {
  return symmetry_.kind() != Symmetry::Kind::kSphere &&
         (!symmetry_.IsRound() || axis != symmetry_.axis());
}

double PartModel::DepthUnder(const Table& table, const Pose& pose) const {
  if (table.HeightOf(Centre(pose)) > bounds_.diagonal().norm() / 2) return 0;
  const Eigen::Vector3f up = (pose.linear().transpose() * table.up).cast<float>();
  float lowest = std::numeric_limits<float>::infinity();
  for (const Eigen::Vector3f& vertex : surface_.vertices) lowest = std::min(lowest, up.dot(vertex));
  return std::max(0.0, -(table.HeightOf(pose.translation()) + lowest));
}

Window PartModel::WindowOn(const Intrinsics& grid, const Pose& pose) const {
  const Eigen::Vector3d first = pose * bounds_.min();
  const Eigen::Matrix3d sides = pose.linear() * bounds_.sizes().asDiagonal();
  Eigen::AlignedBox2d rays;
  for (int corner = 0; corner < 8; ++corner) {
    Eigen::Vector3d point = first;
    for (int axis = 0; axis < 3; ++axis) {
      if (((corner >> axis) & 1) != 0) point += sides.col(axis);
    }
    if (!(point.z() > kNearestDepthM)) return {};
    rays.extend(point.head<2>() / point.z());
  }
  const auto round_down = [](double pixel, int limit) {
    return static_cast<int>(std::clamp<double>(pixel, 0, limit)) & -kBandRows;
  };
  const Window window{round_down(grid.fx * rays.min().x() + grid.cx + 1, grid.width),
                      round_down(grid.fy * rays.min().y() + grid.cy + 1, grid.height),
                      round_down(grid.fx * rays.max().x() + grid.cx + kBandRows, grid.width),
                      round_down(grid.fy * rays.max().y() + grid.cy + kBandRows, grid.height)};
  return window.empty() ? Window() : window;
}

void PartModel::Render(const LikelihoodKernels& kernels, const Intrinsics& grid, const Pose& pose,
                       const Window& window, Patch& inverse_depth) const {
  inverse_depth.Reset(window);
  if (window.empty()) return;
  const Eigen::Matrix<double, 3, 4> rows = pose.affine();
  Projection projection;
  projection.row(0) = (grid.fx * rows.row(0) + (grid.cx - window.left) * rows.row(2)).cast<float>();
  projection.row(1) = (grid.fy * rows.row(1) + (grid.cy - window.top) * rows.row(2)).cast<float>();
  projection.row(2) = rows.row(2).cast<float>();
  kernels.render(surface_, projection, inverse_depth);
}

}  // namespace skopos::algorithms
