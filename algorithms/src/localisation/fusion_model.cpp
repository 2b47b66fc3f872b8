#include "localisation/fusion_model.hpp"

#include <cmath>

namespace skopos::algorithms::fusion {
namespace {

// Of distance, speed and acceleration, after white noise has driven the last two for a time t.
Eigen::Matrix3d IntegrateNoise(double acceleration_noise, double jerk_noise, double t) {
  const double t2 = t * t;
  const double t3 = t2 * t;
  return acceleration_noise * Eigen::Matrix3d{{t3 / 3, t2 / 2, 0}, {t2 / 2, t, 0}, {0, 0, 0}} +
         jerk_noise * Eigen::Matrix3d{{t3 * t2 / 20, t2 * t2 / 8, t3 / 6},
                                      {t2 * t2 / 8, t3 / 3, t2 / 2},
                                      {t3 / 6, t2 / 2, t}};
}

}  // namespace

void Predict(const FusionOptions& options, double duration_s, const Eigen::Vector2d& steady_speeds,
             Filter& filter) {
  const Filter::Vector& state = filter.mean;
  const double t = duration_s;
  const Eigen::Vector2d arc =
      t * state.segment<2>(kSpeeds) + t * t / 2 * state.segment<2>(kAccelerations);
  const PlanarPose pose = state.segment<3>(kPose);
  const PlanarPose step = ArcEnd(arc[0], arc[1]);
  const auto [by_pose, by_step] = DifferentiateCompose(pose, step);
  const Eigen::Vector3d errors = state.segment<3>(kWheelErrors);

  Eigen::Matrix<double, FusionEkf::kSize, 2> by_arc = decltype(by_arc)::Zero();
  by_arc.middleRows<3>(kPose) = by_step * DifferentiateArcEnd(arc[0], arc[1]);
  by_arc.block<2, 1>(kWheelArc, 0) = -DifferentiateByWheelErrors(1, 0) * errors;
  by_arc.block<2, 1>(kWheelArc, 1) = -DifferentiateByWheelErrors(0, 1) * errors;
  by_arc.middleRows<2>(kWheelArc) += Eigen::Matrix2d::Identity();
  by_arc(kGyroTurn, 1) = 1 + state[kGyroScale];

  Filter::Vector next = state + by_arc * arc;
  next.segment<3>(kPose) = Compose(pose, step);
  next.segment<2>(kSpeeds) += t * state.segment<2>(kAccelerations);
  next[kGyroTurn] += t * state[kGyroBias];

  Filter::Matrix jacobian = Filter::Matrix::Identity();
  jacobian.block<3, 3>(kPose, kPose) = by_pose;
  jacobian.middleCols<2>(kSpeeds) += t * by_arc;
  jacobian.middleCols<2>(kAccelerations) += t * t / 2 * by_arc;
  jacobian.block<2, 2>(kSpeeds, kAccelerations).diagonal().setConstant(t);
  jacobian.block<2, 3>(kWheelArc, kWheelErrors) =
      -t * DifferentiateByWheelErrors(steady_speeds[0], steady_speeds[1]);
  jacobian(kGyroTurn, kGyroBias) = t;
  jacobian(kGyroTurn, kGyroScale) = t * steady_speeds[1];

  Filter::Matrix noise = Filter::Matrix::Zero();
  for (int axis = 0; axis < 2; ++axis) {
    Eigen::Matrix<double, FusionEkf::kSize, 3> by_noise;
    by_noise << by_arc.col(axis), Filter::Vector::Unit(kSpeeds + axis),
        Filter::Vector::Unit(kAccelerations + axis);
    const Eigen::Matrix<double, FusionEkf::kSize, 3> weighted = by_noise.lazyProduct(
        IntegrateNoise(options.acceleration_noise[axis], options.jerk_noise[axis], t));
    noise += weighted.lazyProduct(by_noise.transpose());
  }
  noise(kGyroBias, kGyroBias) = std::pow(options.gyro_bias_walk, 2) * t;
  filter.Predict(next, jacobian, noise);
}

}  // namespace skopos::algorithms::fusion
