#include "hands/grasp.hpp"

#include <algorithm>
#include <cmath>

namespace skopos::sim {
namespace {

constexpr double kWidestM = 0.1;
constexpr double kDeepestM = 0.035;  // How far a part may reach towards the palm.

// The direction among the part's axes that best lies across the fingers.
Eigen::Vector3d Across(const Eigen::Vector3d& sizes_m, const Eigen::Matrix3d& part_from_relaxed) {
  const Eigen::Array3d across = part_from_relaxed.col(1);
  const Eigen::Array3d towards_palm = part_from_relaxed.col(2);
  int axis = 0;
  (towards_palm.abs() < 0.7).select(sizes_m.array() * (across.abs() + 0.5), 0).maxCoeff(&axis);
  return std::copysign(1.0, across[axis]) * Eigen::Vector3d::Unit(axis);
}

}  // namespace

Pose Relaxed(const HandOptions& hand, const Eigen::Vector3d& point, Grip grip) {
  const Eigen::Vector3d reach = point - hand.Shoulder();
  Pose pose = MakePlanarPose(0, 0, std::atan2(reach.y(), reach.x()));
  pose.translation() = point;
  if (grip == Grip::kSide) {
    // Thumb up, and swung so that the back of the hand stays in line with the arm.
    pose.rotate(Eigen::AngleAxisd(ToRadians(90) * hand.handedness(), Eigen::Vector3d::UnitX()));
    pose.rotate(Eigen::AngleAxisd(ToRadians(-25), Eigen::Vector3d::UnitY()));
  }
  return pose;
}

Grasp ChooseGrasp(const Mesh& part, const Eigen::Vector3d& at, const Pose& part_from_relaxed) {
  const Eigen::Vector3d y = Across(part.Bounds().sizes(), part_from_relaxed.linear());
  const Eigen::Vector3d x = y.cross(part_from_relaxed.linear().col(2)).normalized();
  Pose part_from_hand = MakePose(at);
  part_from_hand.linear() << x, y, x.cross(y);

  const Pose hand_from_part = part_from_hand.inverse();
  Eigen::AlignedBox3d in_hand;
  for (const Eigen::Vector3f& vertex : part.vertices) {
    in_hand.extend(hand_from_part * vertex.cast<double>());
  }
  const double width_m = std::min(in_hand.sizes().x(), kWidestM);
  part_from_hand.translate(Eigen::Vector3d(width_m < kWidestM ? in_hand.center().x() : 0, 0,
                                           std::max(0.0, in_hand.max().z() - kDeepestM)));
  return {part_from_hand, width_m};
}

}  // namespace skopos::sim
