#include "skopos/algorithms/localisation/displacement.hpp"

#include <cmath>
#include <numbers>

namespace skopos::algorithms {

Eigen::Vector3d WheelSigmas(double size_sigma, double separation_m) {
  using std::numbers::sqrt2;
  return size_sigma * Eigen::Vector3d(1 / sqrt2, 1, sqrt2 / separation_m);
}

Eigen::Matrix<double, 2, 3> DifferentiateByWheelErrors(double forward_m, double turn_rad) {
  return Eigen::Matrix<double, 2, 3>{{forward_m, 0, 0}, {turn_rad, -turn_rad, forward_m}};
}

void Displacement::Add(const Motion& motion) {
  const auto [by_pose, by_motion] = DifferentiateCompose(step.mean, motion.step.mean);
  const Eigen::Matrix3d own = DifferentiateArcEnd(motion.forward_m, motion.turn_rad) *
                              DifferentiateByWheelErrors(motion.forward_m, motion.turn_rad);
  const Displacement longer{step.Then(motion.step), by_pose * by_wheel_errors + by_motion * own};
  if (std::isfinite(longer.step.mean.sum() + longer.step.covariance.sum() + own.sum())) {
    *this = longer;
  }
}

bool Displacement::IsLong() const { return step.mean.norm() > 0.25; }  // Metres or radians.

Displacement::Transition Displacement::From(const Vector6d& state) const {
  const PlanarPose corrected = step.mean + by_wheel_errors * state.tail<3>();
  const auto [by_pose, by_motion] = DifferentiateCompose(state.head<3>(), corrected);
  Transition transition{state, Matrix6d::Identity(), Matrix6d::Zero()};
  transition.next.head<3>() = Compose(state.head<3>(), corrected);
  transition.jacobian.topRows<3>() << by_pose, by_motion * by_wheel_errors;
  transition.noise.topLeftCorner<3, 3>() = by_motion * step.covariance * by_motion.transpose();
  return transition;
}

UncertainPose Displacement::End(const Vector6d& state, const Matrix6d& covariance) const {
  const Transition transition = From(state);
  const Eigen::Matrix<double, 3, 6> rows = transition.jacobian.topRows<3>();
  return {transition.next.head<3>(),
          rows * covariance * rows.transpose() + transition.noise.topLeftCorner<3, 3>()};
}

}  // namespace skopos::algorithms
