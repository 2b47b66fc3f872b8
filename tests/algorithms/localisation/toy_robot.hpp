#pragma once

#include <Eigen/LU>
#include <cmath>
#include <numbers>
#include <string>

#include "skopos/algorithms/odometry/kinematics.hpp"
#include "skopos/core/random.hpp"

namespace skopos::test {

// A point robot that shares no arithmetic with the filters or the simulator.
struct ToyRobot {
  static constexpr WheelGeometry kWheels = {0.23, 0.07, 0.07, 2578.33};
  static constexpr double kTickM = std::numbers::pi * 0.07 / 2578.33;

  Random random;
  Eigen::Vector3d pose = Eigen::Vector3d::Zero();
  Eigen::Vector3d sizes = Eigen::Vector3d::Ones();  // True over nominal: left, right, separation.
  double roughness_m = 1e-6;
  Eigen::Vector2d rolled_m = Eigen::Vector2d::Zero();  // As the encoders have it.
  WheelTicks read;

  void Drive(double forward_m, double turn_rad) {
    const double middle_rad = pose.z() + turn_rad / 2;
    pose += Eigen::Vector3d(forward_m * std::cos(middle_rad), forward_m * std::sin(middle_rad),
                            turn_rad);
    for (int wheel = 0; wheel < 2; ++wheel) {
      const double travel_m =
          forward_m + (wheel - 0.5) * turn_rad * kWheels.wheel_separation_m * sizes.z();
      rolled_m[wheel] +=
          random.Normal(travel_m, std::sqrt(roughness_m * std::abs(travel_m))) / sizes[wheel];
    }
  }

  WheelTicks Ticks() const {
    return {std::round(rolled_m[0] / kTickM), std::round(rolled_m[1] / kTickM)};
  }

  // Since the last call.
  algorithms::Motion ReadWheels(double duration_s = 0) {
    algorithms::Motion motion = algorithms::MotionBetween(read, Ticks(), kWheels, {});
    motion.duration_s = duration_s;
    read = Ticks();
    return motion;
  }

  Sighting Sight(const Eigen::Vector2d& point_m, std::string name = {}) {
    const Eigen::Vector2d offset = point_m - pose.head<2>();
    return {std::move(name), random.Normal(offset.norm(), 0.05),
            random.Normal(std::atan2(offset.y(), offset.x()) - pose.z(), ToRadians(1))};
  }

  Eigen::Vector3d Error(const algorithms::UncertainPose& estimate) const {
    Eigen::Vector3d error = estimate.mean - pose;
    error.z() = WrapAngle(error.z());
    return error;
  }

  double Nees(const algorithms::UncertainPose& estimate) const {
    return Error(estimate).dot(estimate.covariance.inverse() * Error(estimate));
  }

  void DrawSizes(double sigma) {
    for (double& size : sizes) size = random.Normal(1, sigma);
  }
};

}  // namespace skopos::test
