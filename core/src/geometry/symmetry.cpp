#include "skopos/core/symmetry.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace skopos {
namespace {

using Kind = Symmetry::Kind;

Kind KindOf(const Shape& shape) {
  if (shape.cylinder) return Kind::kCylinder;
  if (shape.box_m) return Kind::kBox;
  return shape.sphere_diameter_m ? Kind::kSphere : Kind::kNone;
}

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

}  // namespace

Symmetry::Symmetry(const Shape& shape, Kind kind)
    : kind_(kind == Kind::kAutomatic ? KindOf(shape) : kind) {
  const Eigen::AlignedBox3d bounds = shape.mesh->Bounds();
  centre_ = bounds.center();
  if (kind_ == Kind::kCylinder) {
    turns_.push_back(TurnAbout(centre_, Eigen::Vector3d(1, -1, -1).asDiagonal()));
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
      const double spin = std::atan2(rest(1, 0) - rest(0, 1), rest(0, 0) + rest(1, 1));
      candidate = candidate * TurnAbout(centre_, RotationFromVector({0, 0, spin}));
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
