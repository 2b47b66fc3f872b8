#pragma once

#include <optional>

#include "skopos/algorithms/odometry/kinematics.hpp"

// How the localisation filters move a pose. Beside it each carries three lasting errors of the
// wheels: of their mean size and of their separation, as shares, and the bend of a straight run in
// rad/m. They are learnt where the sensors show them, and otherwise keep the covariance honest.
namespace skopos::algorithms {

// What a filter is told of a robot beforehand.
struct RobotPrior {
  std::optional<UncertainPose> start;
  Eigen::Vector3d wheel_sigmas = Eigen::Vector3d::Zero();  // Of the three errors.
};

// Those sigmas where each diameter and the separation are off by `size_sigma` of themselves.
Eigen::Vector3d WheelSigmas(double size_sigma, double separation_m);

// How an arc's true length and turn depend on the three errors.
Eigen::Matrix<double, 2, 3> DifferentiateByWheelErrors(double forward_m, double turn_rad);

// Motions joined into one, so that many hypotheses or particles need not follow each of them.
struct Displacement {
  UncertainPose step;
  Eigen::Matrix3d by_wheel_errors = Eigen::Matrix3d::Zero();

  // Passes over a motion that is not finite.
  void Add(const Motion& motion);

  // Whether it is time to apply it, before its first-order terms stop being true.
  bool IsLong() const;

  // Its effect on a state of a pose and the three errors, for KalmanFilter::PredictPart.
  struct Transition {
    Vector6d next;
    Matrix6d jacobian;
    Matrix6d noise;
  };
  Transition From(const Vector6d& state) const;

  // Where it takes the pose of such a state.
  UncertainPose End(const Vector6d& state, const Matrix6d& covariance) const;
};

}  // namespace skopos::algorithms
