#include "skopos/algorithms/odometry/kinematics.hpp"

#include <array>
#include <cmath>
#include <numbers>

namespace skopos::algorithms {
namespace {

// The chord of an arc over its length, by half its turn, and the slope of that.
double Sinc(double x) { return std::abs(x) < 1e-4 ? 1 - x * x / 6 : std::sin(x) / x; }
double SincSlope(double x) { return std::abs(x) < 1e-4 ? -x / 3 : (std::cos(x) - Sinc(x)) / x; }

Motion RollWheels(double left_m, double right_m, double separation_m, const MotionNoise& noise) {
  Eigen::Matrix2d arc_by_wheels;
  arc_by_wheels << 0.5, 0.5, -1 / separation_m, 1 / separation_m;
  const Eigen::Vector2d wheels_m(left_m, right_m);
  const Eigen::Vector2d arc = arc_by_wheels * wheels_m;

  Motion motion{.forward_m = arc[0], .turn_rad = arc[1]};
  motion.arc_covariance = arc_by_wheels *
                          (noise.wheel_variance_m * wheels_m.cwiseAbs()).asDiagonal() *
                          arc_by_wheels.transpose();
  const Eigen::Matrix<double, 3, 2> by_arc = DifferentiateArcEnd(arc[0], arc[1]);
  const Eigen::Vector3d sideways(-std::sin(arc[1] / 2), std::cos(arc[1] / 2), 0);
  motion.step = {
      ArcEnd(arc[0], arc[1]),
      by_arc * motion.arc_covariance * by_arc.transpose() +
          noise.sideways_variance_m * wheels_m.cwiseAbs().mean() * sideways * sideways.transpose()};
  return motion;
}

}  // namespace

PlanarPose ToPlanar(const Pose& pose) { return {pose(0, 3), pose(1, 3), Yaw(pose)}; }

PlanarPose Compose(const PlanarPose& a_from_b, const PlanarPose& b_from_c) {
  const Eigen::Vector2d at =
      a_from_b.head<2>() + Eigen::Rotation2Dd(a_from_b.z()) * b_from_c.head<2>();
  return {at.x(), at.y(), WrapAngle(a_from_b.z() + b_from_c.z())};
}

PlanarPose Between(const PlanarPose& a_from_b, const PlanarPose& a_from_c) {
  const Eigen::Vector2d at = Eigen::Rotation2Dd(-a_from_b.z()) * (a_from_c - a_from_b).head<2>();
  return {at.x(), at.y(), WrapAngle(a_from_c.z() - a_from_b.z())};
}

CompositionJacobians DifferentiateCompose(const PlanarPose& pose, const PlanarPose& motion) {
  CompositionJacobians jacobians{Eigen::Matrix3d::Identity(), Eigen::Matrix3d::Identity()};
  const Eigen::Matrix2d rotation = Eigen::Rotation2Dd(pose.z()).matrix();
  const Eigen::Vector2d shift = rotation * motion.head<2>();
  jacobians.by_pose.col(2).head<2>() << -shift.y(), shift.x();
  jacobians.by_motion.topLeftCorner<2, 2>() = rotation;
  return jacobians;
}

UncertainPose UncertainPose::Then(const UncertainPose& motion) const {
  const auto [by_pose, by_motion] = DifferentiateCompose(mean, motion.mean);
  return {Compose(mean, motion.mean), by_pose * covariance * by_pose.transpose() +
                                          by_motion * motion.covariance * by_motion.transpose()};
}

RobotPose UncertainPose::ToRobotPose() const {
  constexpr std::array kPlanarAxes = {0, 1, 5};
  Matrix6d full = Matrix6d::Zero();
  full(kPlanarAxes, kPlanarAxes) = covariance;
  return {MakePlanarPose(mean.x(), mean.y(), mean.z()), full};
}

std::optional<UncertainPose> FindStart(const Map& map, std::string_view robot) {
  const StartPose* start = map.FindStart(robot);
  if (start == nullptr) return std::nullopt;
  const Eigen::Vector3d sigma(start->sigma_m, start->sigma_m, ToRadians(start->sigma_deg));
  return UncertainPose{ToPlanar(start->WorldFromRobot()), sigma.cwiseAbs2().asDiagonal()};
}

void MotionNoise::Declare(OptionSet& options) {
  options.Add("wheel_variance", wheel_variance_m, "Of a wheel's travel, for each metre of it")
      .Unit("m^2/m")
      .Range(0, 1);
  options.Add("sideways_variance", sideways_variance_m, "Of a slide across the wheels, likewise")
      .Unit("m^2/m")
      .Range(0, 1);
}

PlanarPose ArcEnd(double forward_m, double turn_rad) {
  const double half_rad = turn_rad / 2;
  const double chord_m = forward_m * Sinc(half_rad);
  return {chord_m * std::cos(half_rad), chord_m * std::sin(half_rad), WrapAngle(turn_rad)};
}

Eigen::Matrix<double, 3, 2> DifferentiateArcEnd(double forward_m, double turn_rad) {
  const double half_rad = turn_rad / 2;
  const Eigen::Vector3d along(std::cos(half_rad), std::sin(half_rad), 0);
  const Eigen::Vector3d across(-along.y(), along.x(), 0);
  Eigen::Matrix<double, 3, 2> jacobian;
  jacobian.col(0) = Sinc(half_rad) * along;
  jacobian.col(1) = forward_m / 2 * (SincSlope(half_rad) * along + Sinc(half_rad) * across) +
                    Eigen::Vector3d::UnitZ();
  return jacobian;
}

Motion MotionBetween(const WheelTicks& from, const WheelTicks& to, const WheelGeometry& wheels,
                     const MotionNoise& noise) {
  const double half_turns_per_tick = std::numbers::pi / wheels.ticks_per_turn;
  return RollWheels((to.left - from.left) * half_turns_per_tick * wheels.left_wheel_diameter_m,
                    (to.right - from.right) * half_turns_per_tick * wheels.right_wheel_diameter_m,
                    wheels.wheel_separation_m, noise);
}

Motion MotionBetween(const Odometry& from, const Odometry& to, double wheel_separation_m,
                     const MotionNoise& noise) {
  const PlanarPose step = Between(ToPlanar(from.start_from_base), ToPlanar(to.start_from_base));
  const double half_rad = step.z() / 2;
  const double forward_m =
      (step.x() * std::cos(half_rad) + step.y() * std::sin(half_rad)) / Sinc(half_rad);
  const double turning_m = half_rad * wheel_separation_m;
  Motion motion =
      RollWheels(forward_m - turning_m, forward_m + turning_m, wheel_separation_m, noise);
  motion.step.mean = step;  // Which need not be an arc.
  return motion;
}

}  // namespace skopos::algorithms
