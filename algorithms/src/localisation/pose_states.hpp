#pragma once

#include "skopos/algorithms/filtering/kalman.hpp"
#include "skopos/algorithms/localisation/displacement.hpp"

// For any filter that has, from `first` on, six states of a pose and its wheels' errors.
namespace skopos::algorithms {

template <int N>
void StartPoseStates(const UncertainPose& start, const Eigen::Vector3d& wheel_sigmas,
                     Eigen::Index first, KalmanFilter<N>& filter) {
  filter.mean.segment(first, 3) = start.mean;
  filter.covariance.block(first, first, 3, 3) = start.covariance;
  filter.covariance.diagonal().segment(first + 3, 3) = wheel_sigmas.cwiseAbs2();
}

template <int N>
void MovePoseStates(const Displacement& displacement, Eigen::Index first, KalmanFilter<N>& filter) {
  const auto [next, jacobian, noise] = displacement.From(filter.mean.template segment<6>(first));
  filter.PredictPart(first, next, jacobian, noise);
}

template <int N>
UncertainPose PoseAfter(const Displacement& displacement, Eigen::Index first,
                        const KalmanFilter<N>& filter) {
  return displacement.End(filter.mean.template segment<6>(first),
                          filter.covariance.template block<6, 6>(first, first));
}

// Call it after an update that moved the position from `before_m`. The covariance then goes on
// describing a turn about the same point. Without this, an EKF comes to believe that it knows a
// heading that no sighting can show (Huang et al. 2011).
template <int N>
void FollowCorrection(const Eigen::Vector2d& before_m, Eigen::Index first,
                      KalmanFilter<N>& filter) {
  const PlanarPose pose = filter.mean.template segment<3>(first);
  Eigen::Matrix3d shear = Eigen::Matrix3d::Identity();
  shear.col(2).head<2>() << before_m.y() - pose.y(), pose.x() - before_m.x();
  filter.PredictPart(first, pose, shear, Eigen::Matrix3d::Zero());
}

}  // namespace skopos::algorithms
