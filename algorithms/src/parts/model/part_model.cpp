#include "parts/model/part_model.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "parts/likelihood/observation.hpp"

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

Mesh TurnedOutwards(Mesh mesh) {
  if (IsInsideOut(mesh)) {
    for (auto& triangle : mesh.triangles) std::swap(triangle[1], triangle[2]);
  }
  return mesh;
}

// In an order in which the first few are spread evenly too.
std::vector<detail::OrientedPoint> ShuffledPoints(const Mesh& mesh) {
  constexpr int kCount = 1024;
  constexpr int kGoldenStep = 633;
  const std::vector<detail::OrientedPoint> sorted = detail::SampleOriented(mesh, kCount);
  const float sign = IsInsideOut(mesh) ? -1 : 1;
  std::vector<detail::OrientedPoint> points;
  for (std::size_t i = 0; i < sorted.size(); ++i) {
    points.emplace_back(sorted[i * kGoldenStep % sorted.size()]).normal *= sign;
  }
  return points;
}

}  // namespace

struct PartModel::Meshes {
  Meshes(const Shape& shape, int max_triangles)
      : fine(TurnedOutwards(Simplify(*shape.mesh, 4 * max_triangles))),
        coarse(shape.cylinder ? Weld(CoarseCylinder(*shape.cylinder))
                              : Simplify(fine, max_triangles)) {}

  Mesh fine;    // For contours.
  Mesh coarse;  // For particles.
};

PartModel::PartModel(const Part& part, const PartTrackerOptions& options)
    : PartModel(part, Meshes(part.shape, options.max_triangles), options) {}

PartModel::PartModel(const Part& part, const Meshes& meshes, const PartTrackerOptions& options)
    : symmetry_(part.shape, part.symmetry),
      bounds_(part.shape.mesh->Bounds()),
      drawn_bounds_(meshes.coarse.Bounds()),
      typical_area_m2_(std::min(detail::SurfaceArea(meshes.coarse),
                                detail::SurfaceArea(MakeBox(bounds_.sizes()))) /
                       4),
      points_(ShuffledPoints(*part.shape.mesh)),
      surface_(meshes.coarse),
      solid_(meshes.coarse, options.penalties.allowed_overlap_m),
      creases_(meshes.fine),
      rests_(FindRests(meshes.coarse.vertices, bounds_.center())) {}

Pose PartModel::Stepped(const Pose& pose, const Vector6d& step) const {
  // Through a quaternion, so that rounding cannot build up into a shear.
  const Eigen::Quaterniond rotation(RotationFromVector(step.tail<3>()) * pose.linear());
  return Centred(Centre(pose) + step.head<3>(), rotation);
}

Pose PartModel::Centred(const Eigen::Vector3d& centre, const Eigen::Quaterniond& rotation) const {
  Pose pose = MakePose(centre, rotation);
  pose.translation() -= pose.linear() * bounds_.center();
  return pose;
}

Vector6d PartModel::StepBetween(const Pose& from, const Pose& to) const {
  Vector6d step;
  step << Centre(to) - Centre(from), VectorFromRotation(to.linear() * from.linear().transpose());
  return step;
}

double PartModel::Distance(const Pose& a, const Pose& b) const {
  const Vector6d step = StepBetween(a, symmetry_.Nearest(b, a));
  return step.head<3>().norm() + radius_m() * step.tail<3>().norm() / 2;
}

Matrix6d PartModel::Showing(const Pose& pose) const {
  Matrix6d showing = Matrix6d::Identity();
  if (symmetry_.kind() == Symmetry::Kind::kSphere) showing.bottomRightCorner<3, 3>().setZero();
  if (symmetry_.IsRound()) {
    const Eigen::Vector3d axis = pose.linear().col(symmetry_.axis());
    showing.bottomRightCorner<3, 3>() -= axis * axis.transpose();
  }
  return showing;
}

Pose PartModel::Jittered(const Pose& pose, double position_sigma_m, double rotation_sigma_rad,
                         Random& random) const {
  Vector6d step;
  for (int axis = 0; axis < 6; ++axis) {
    step[axis] = random.Normal(0, axis < 3 ? position_sigma_m : rotation_sigma_rad);
  }
  return Stepped(pose, Showing(pose) * step);
}

double PartModel::DepthUnder(const Table& table, const Pose& pose) const {
  if (table.HeightOf(Centre(pose)) > radius_m()) return 0;
  const Eigen::Vector3f up = (pose.linear().transpose() * table.up).cast<float>();
  float lowest = std::numeric_limits<float>::infinity();
  for (const Eigen::Vector3f& vertex : surface_.vertices) lowest = std::min(lowest, up.dot(vertex));
  return std::max(0.0, -(table.HeightOf(pose.translation()) + lowest));
}

Window PartModel::WindowOn(const Intrinsics& grid, const Pose& pose) const {
  const Eigen::Vector3d first = pose * drawn_bounds_.min();
  const Eigen::Matrix3d sides = pose.linear() * drawn_bounds_.sizes().asDiagonal();
  Eigen::AlignedBox2d rays;
  for (int corner = 0; corner < 8; ++corner) {
    Eigen::Vector3d point = first;
    for (int axis = 0; axis < 3; ++axis) {
      if (((corner >> axis) & 1) != 0) point += sides.col(axis);
    }
    if (!(point.z() > kNearestDepthM)) return {};
    rays.extend(point.head<2>() / point.z());
  }
  return WindowOver(grid, rays);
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
