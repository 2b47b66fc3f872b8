#include "skopos/core/symmetry.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "geometry/self_likeness.hpp"

namespace skopos {
namespace {

using Kind = Symmetry::Kind;

// The signed permutations of the axes that are rotations and map the box onto itself.
std::vector<Eigen::Matrix3d> BoxRotations(const Eigen::Vector3d& size_m) {
  std::vector<Eigen::Matrix3d> rotations;
  std::array axes = {0, 1, 2};
  do {
    for (int signs = 0; signs < 8; ++signs) {
      Eigen::Matrix3d rotation = Eigen::Matrix3d::Zero();
      for (int i = 0; i < 3; ++i) rotation(axes[i], i) = ((signs >> i) & 1) != 0 ? -1 : 1;
      const bool fits = (rotation.cwiseAbs() * size_m - size_m).norm() < 1e-3 * size_m.norm();
      if (fits && rotation.determinant() > 0) rotations.push_back(rotation);
    }
  } while (std::ranges::next_permutation(axes).found);
  return rotations;
}

Pose TurnAbout(const Eigen::Vector3d& centre, const Eigen::Matrix3d& rotation) {
  Pose turn = MakePose(centre - rotation * centre);
  turn.linear() = rotation;
  return turn;
}

Pose EndOverEnd(const Eigen::Vector3d& centre, int axis) {
  Eigen::Vector3d signs = -Eigen::Vector3d::Ones();
  signs[(axis + 1) % 3] = 1;
  return TurnAbout(centre, signs.asDiagonal());
}

// Two turns that no shape with a few sides has in common.
bool IsRoundAbout(const SelfLikeness& likeness, const Eigen::Vector3d& centre, int axis) {
  return std::ranges::all_of(std::array{0.55, 2.4}, [&](double angle_rad) {
    return likeness.Survives(
        TurnAbout(centre, RotationFromVector(angle_rad * Eigen::Vector3d::Unit(axis))));
  });
}

// The axis about which a mesh is round; failing that, the one across which its box is most square.
int AxisOf(const Mesh& mesh) {
  const SelfLikeness likeness(mesh);
  const Eigen::AlignedBox3d bounds = mesh.Bounds();
  const std::array axes = {2, 1, 0};
  for (const int axis : axes) {
    if (IsRoundAbout(likeness, bounds.center(), axis)) return axis;
  }
  return std::ranges::min(axes, {}, [&](int axis) {
    return std::abs(bounds.sizes()[(axis + 1) % 3] - bounds.sizes()[(axis + 2) % 3]);
  });
}

struct Detected {
  Kind kind = Kind::kNone;
  int axis = 2;
  std::vector<Pose> turns = {Pose::Identity()};
};

Detected Detect(const Mesh& mesh) {
  const SelfLikeness likeness(mesh);
  const Eigen::AlignedBox3d bounds = mesh.Bounds();
  std::vector<int> round_axes;
  for (int axis = 0; axis < 3; ++axis) {
    if (IsRoundAbout(likeness, bounds.center(), axis)) round_axes.push_back(axis);
  }
  if (round_axes.size() > 1) return {Kind::kSphere};
  if (round_axes.size() == 1) {
    const Pose flip = EndOverEnd(bounds.center(), round_axes[0]);
    if (!likeness.Survives(flip)) return {Kind::kRevolution, round_axes[0]};
    return {Kind::kCylinder, round_axes[0], {Pose::Identity(), flip}};
  }
  Detected detected;  // With as many of its box's turns as it has.
  for (const Eigen::Matrix3d& rotation : BoxRotations(bounds.sizes())) {
    const Pose turn = TurnAbout(bounds.center(), rotation);
    if (!rotation.isIdentity() && likeness.Survives(turn)) detected.turns.push_back(turn);
  }
  if (detected.turns.size() > 1) detected.kind = Kind::kBox;
  return detected;
}

Kind KindOf(const Shape& shape) {
  if (shape.cylinder) return Kind::kCylinder;
  if (shape.box_m) return Kind::kBox;
  return shape.sphere_diameter_m ? Kind::kSphere : Kind::kAutomatic;
}

}  // namespace

Symmetry::Symmetry(const Shape& shape, Kind kind)
    : kind_(kind == Kind::kAutomatic ? KindOf(shape) : kind) {
  const Eigen::AlignedBox3d bounds = shape.mesh->Bounds();
  centre_ = bounds.center();
  if (kind_ == Kind::kAutomatic) {
    Detected detected = Detect(*shape.mesh);
    kind_ = detected.kind;
    axis_ = detected.axis;
    turns_ = std::move(detected.turns);
  } else if (IsRound()) {
    if (!shape.cylinder) axis_ = AxisOf(*shape.mesh);
    if (kind_ == Kind::kCylinder) turns_.push_back(EndOverEnd(centre_, axis_));
  } else if (kind_ == Kind::kBox) {
    turns_.clear();
    for (const Eigen::Matrix3d& rotation : BoxRotations(bounds.sizes())) {
      turns_.push_back(TurnAbout(centre_, rotation));
    }
  }
}

Pose Symmetry::Nearest(const Pose& pose, const Pose& reference) const {
  if (kind_ == Kind::kSphere) {
    return pose * TurnAbout(centre_, pose.linear().transpose() * reference.linear());
  }
  Pose nearest = pose;
  double best_trace = -2;  // The trace of a rotation is 1 + 2 cos(angle).
  for (const Pose& turn : turns_) {
    Pose candidate = pose * turn;
    if (IsRound()) {
      const Eigen::Matrix3d rest = candidate.linear().transpose() * reference.linear();
      const int i = (axis_ + 1) % 3;
      const int j = (axis_ + 2) % 3;
      const double spin = std::atan2(rest(j, i) - rest(i, j), rest(i, i) + rest(j, j));
      candidate =
          candidate * TurnAbout(centre_, RotationFromVector(spin * Eigen::Vector3d::Unit(axis_)));
    }
    const double trace = candidate.linear().cwiseProduct(reference.linear()).sum();
    if (trace > best_trace) {
      best_trace = trace;
      nearest = candidate;
    }
  }
  return nearest;
}

}  // namespace skopos
