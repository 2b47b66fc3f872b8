#include "robots/motors.hpp"

#include <cmath>

namespace skopos::sim {
namespace {

// Scales both wheels alike, which keeps the path's curvature.
Eigen::Vector2d Limited(const Eigen::Vector2d& wheels, double limit) {
  const double largest = wheels.cwiseAbs().maxCoeff();
  return largest > limit ? Eigen::Vector2d(wheels * (limit / largest)) : wheels;
}

}  // namespace

void Motors::Command(const Drive& drive) {
  const double turning = drive.turn_rad_per_s * options_.wheel_separation_m / 2;
  const Eigen::Vector2d rims(drive.forward_m_per_s - turning, drive.forward_m_per_s + turning);
  wanted_m_per_s_.setZero();
  if (rims.allFinite()) wanted_m_per_s_ = Limited(rims, options_.max_wheel_m_per_s);
}

Eigen::Vector2d Motors::Step(double step_s) {
  ramped_m_per_s_ +=
      Limited(wanted_m_per_s_ - ramped_m_per_s_, options_.max_wheel_m_per_s2 * step_s);
  const double kept = options_.motor_lag_s > 0 ? std::exp(-step_s / options_.motor_lag_s) : 0;
  actual_m_per_s_ = ramped_m_per_s_ + kept * (actual_m_per_s_ - ramped_m_per_s_);
  // A lag never quite ends; left alone, it would sink into subnormal numbers, which are slow.
  if (actual_m_per_s_.isZero(1e-12)) actual_m_per_s_.setZero();
  return actual_m_per_s_ / (options_.wheel_diameter_m / 2);
}

}  // namespace skopos::sim
