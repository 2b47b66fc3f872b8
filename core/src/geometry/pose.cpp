#include "skopos/core/pose.hpp"

#include <cmath>

namespace skopos {

double WrapAngle(double angle_rad) { return std::remainder(angle_rad, 2 * std::numbers::pi); }

Pose MakePose(const Eigen::Vector3d& position, const Eigen::Quaterniond& rotation) {
  Pose pose = Pose::Identity();
  pose.linear() = rotation.normalized().toRotationMatrix();
  pose.translation() = position;
  return pose;
}

Pose MakePlanarPose(double x_m, double y_m, double yaw_rad) {
  return MakePose({x_m, y_m, 0}, {std::cos(yaw_rad / 2), 0, 0, std::sin(yaw_rad / 2)});
}

double Yaw(const Pose& pose) { return std::atan2(pose(1, 0), pose(0, 0)); }

Eigen::Matrix3d RotationFromVector(const Eigen::Vector3d& rotation_rad) {
  const double angle = rotation_rad.norm();
  if (angle == 0) return Eigen::Matrix3d::Identity();
  return Eigen::AngleAxisd(angle, rotation_rad / angle).toRotationMatrix();
}

Eigen::Vector3d VectorFromRotation(const Eigen::Matrix3d& rotation) {
  const Eigen::AngleAxisd turn(rotation);
  return turn.angle() * turn.axis();
}

double AngleBetween(const Pose& a, const Pose& b) {
  return VectorFromRotation(a.linear().transpose() * b.linear()).norm();
}

Pose Interpolate(const Pose& from, const Pose& to, double share) {
  return MakePose(from.translation() + share * (to.translation() - from.translation()),
                  Eigen::Quaterniond(from.linear()).slerp(share, Eigen::Quaterniond(to.linear())));
}

Pose LookAt(const Eigen::Vector3d& eye, const Eigen::Vector3d& target) {
  const Eigen::Vector3d forward = (target - eye).normalized();
  Eigen::Vector3d right = forward.cross(Eigen::Vector3d::UnitZ());
  if (right.norm() < 1e-9) right = Eigen::Vector3d::UnitX();  // Straight up or down.
  right.normalize();
  Pose world_from_camera = MakePose(eye);
  world_from_camera.linear() << right, forward.cross(right), forward;
  return world_from_camera;
}

}  // namespace skopos
