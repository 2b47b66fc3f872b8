#include "localisation/landmark_filter.hpp"

#include <cmath>

#include "localisation/pose_states.hpp"

namespace skopos::algorithms {

void LandmarkOptions::Declare(OptionSet& options) {
  noise.Declare(options);
  options
      .Add("range_scale_sigma", range_scale_sigma,
           "The share by which all ranges may be off, which the filter learns")
      .Range(0, 0.3);
  options.Add("gate", gate, "A sighting with a larger NIS is not used").Range(1, 1e9);
  options.Add("found_sigma", found_sigma_m, "A search ends once the position is this sure")
      .Unit("m")
      .Positive(100);
  options.Add("max_hypotheses", max_hypotheses, "A search takes 36 for each look-alike landmark")
      .Range(36, 20'000);
}

LandmarkFilter::LandmarkFilter(const LandmarkOptions& options, const UncertainPose& start,
                               const Eigen::Vector3d& wheel_sigmas)
    : noise_(options.noise), gate_(options.gate) {
  filter_.mean.setZero();
  filter_.covariance.setZero();
  StartPoseStates(start, wheel_sigmas, 0, filter_);
  filter_.covariance(kRangeScale, kRangeScale) = std::pow(options.range_scale_sigma, 2);
}

LandmarkFilter LandmarkFilter::Sighted(const LandmarkOptions& options, const Sighting& sighting,
                                       const Eigen::Vector2d& point_m, double heading_rad,
                                       double heading_sigma_rad,
                                       const Eigen::Vector3d& wheel_sigmas) {
  // A robot on the point, whose x and y stand for the errors of range and bearing, steps back.
  UncertainPose errors{{0, 0, heading_rad}};
  errors.covariance.topLeftCorner<2, 2>() = options.noise.Covariance(sighting.range_m);
  errors.covariance(2, 2) = heading_sigma_rad * heading_sigma_rad;
  LandmarkFilter placed(options, errors, wheel_sigmas);

  const double direction_rad = heading_rad + sighting.bearing_rad;
  const Eigen::Vector2d along(std::cos(direction_rad), std::sin(direction_rad));
  const Eigen::Vector2d swing = -sighting.range_m * along.unitOrthogonal();
  KalmanFilter<kSize>::Vector next = placed.filter_.mean;
  next.head<2>() = point_m - sighting.range_m * along;
  KalmanFilter<kSize>::Matrix jacobian = KalmanFilter<kSize>::Matrix::Identity();
  jacobian.topLeftCorner<2, 3>() << -along, swing, swing;
  jacobian.col(kRangeScale).head<2>() = sighting.range_m * along;
  placed.filter_.Predict(next, jacobian, KalmanFilter<kSize>::Matrix::Zero());
  return placed;
}

void LandmarkFilter::Move(const Displacement& displacement) {
  MovePoseStates(displacement, 0, filter_);
}

Linearised<2, LandmarkFilter::kSize> LandmarkFilter::Linearise(
    const Sighting& sighting, const Eigen::Vector2d& point_m) const {
  const ExpectedSighting expected(filter_.mean.head<3>(), point_m);
  const double excess = filter_.mean[kRangeScale];
  Linearised<2, kSize> measurement{expected.Residual(sighting),
                                   Eigen::Matrix<double, 2, kSize>::Zero(),
                                   noise_.Covariance(sighting.range_m)};
  measurement.residual[0] -= excess * expected.range_m;
  measurement.jacobian.leftCols<3>() = expected.by_pose;
  measurement.jacobian.row(0) *= 1 + excess;
  measurement.jacobian(0, kRangeScale) = expected.range_m;
  return measurement;
}

std::optional<Innovation> LandmarkFilter::Compare(const Sighting& sighting,
                                                  const Eigen::Vector2d& point_m) const {
  const std::optional<Innovation> innovation = filter_.Compare(Linearise(sighting, point_m));
  return innovation && innovation->nis <= gate_ ? innovation : std::nullopt;
}

std::optional<Innovation> LandmarkFilter::Update(const Sighting& sighting,
                                                 const Eigen::Vector2d& point_m) {
  const Eigen::Vector2d before_m = filter_.mean.head<2>();
  const std::optional<Innovation> innovation = filter_.Update(Linearise(sighting, point_m), gate_);
  if (innovation) FollowCorrection(before_m, 0, filter_);
  return innovation;
}

UncertainPose LandmarkFilter::pose() const {
  return {filter_.mean.head<3>(), filter_.covariance.topLeftCorner<3, 3>()};
}

UncertainPose LandmarkFilter::After(const Displacement& displacement) const {
  return PoseAfter(displacement, 0, filter_);
}

}  // namespace skopos::algorithms
