#pragma once

#include <Eigen/Core>
#include <Eigen/Geometry>
#include <numbers>

namespace skopos {

// A rigid transform, named target_from_source: point_in_a = a_from_b * point_in_b.
// Cameras look along z, with x right and y down. Robots and the world have z up; x is forward.
using Pose = Eigen::Isometry3d;

using Vector6d = Eigen::Matrix<double, 6, 1>;
using Matrix6d = Eigen::Matrix<double, 6, 6>;

constexpr double ToRadians(double degrees) { return degrees * (std::numbers::pi / 180); }
constexpr double ToDegrees(double radians) { return radians * (180 / std::numbers::pi); }

// The same angle in [-pi, pi].
double WrapAngle(double angle_rad);

// The quaternion need not have unit length.
Pose MakePose(const Eigen::Vector3d& position,
              const Eigen::Quaterniond& rotation = Eigen::Quaterniond::Identity());

// A pose on the floor, and its heading about z.
Pose MakePlanarPose(double x_m, double y_m, double yaw_rad);
double Yaw(const Pose& pose);

// Between a rotation and its axis scaled by its angle.
Eigen::Matrix3d RotationFromVector(const Eigen::Vector3d& rotation_rad);
Eigen::Vector3d VectorFromRotation(const Eigen::Matrix3d& rotation);

// The angle of the rotation that takes one orientation to the other, in [0, pi].
double AngleBetween(const Pose& a, const Pose& b);

// Moves along a straight line and turns about one axis: `from` at share 0, `to` at 1.
Pose Interpolate(const Pose& from, const Pose& to, double share);

// world_from_camera for an upright camera at `eye` that looks at `target`.
Pose LookAt(const Eigen::Vector3d& eye, const Eigen::Vector3d& target);

}  // namespace skopos
