#include "skopos/algorithms/localisation/goel.hpp"

#include <cmath>

#include "localisation/pose_states.hpp"

namespace skopos::algorithms {
namespace {

using Estimator = GoelOptions::Estimator;

constexpr int kWheelErrors = 3;
constexpr int kGyroErrors = 6;

// The filter follows its sensors closely: in one step, the speeds may change by far more than
// their readings are off.
constexpr double kWheelSigmaMPerS = 0.01;
constexpr double kWheelChangeMPerS = 0.05;
constexpr double kTurnChangeSigmas = 20;

}  // namespace

void GoelOptions::Declare(OptionSet& options) {
  options.AddChoice(
      "estimator", estimator,
      {{"raw", Estimator::kRaw},
       {"calibrated", Estimator::kCalibrated},
       {"kalman", Estimator::kKalman}},
      "The wheels as they are; corrected by `skid`; or those joined with the gyro by a filter");
  options.Add("skid", skid, "The turn that the wheels count, over the true turn").Range(0.2, 5);
  gyro.Declare(options);
  options.Add("gps", gps, "Whether to switch to fixes, if there are any");
  options.Add("gps_sigma", gps_sigma_m, "For a fix that states no noise")
      .Unit("m")
      .Range(1e-4, 1e3);
  options.Add("switch_sigmas", switch_sigmas, "The travel between switches, in sigmas of a fix")
      .Range(0, 1e3);
}

GoelEstimator::GoelEstimator(const GoelOptions& options, const RobotPrior& prior,
                             double wheel_separation_m)
    : options_(options),
      wheel_separation_m_(wheel_separation_m),
      speeds_{Eigen::Vector3d::Zero(), Eigen::Matrix3d::Identity()},
      pose_{PoseFilter::Vector::Zero(), PoseFilter::Matrix::Zero()} {
  if (options.estimator == Estimator::kRaw) options_.skid = 1;
  StartPoseStates(prior.start.value_or(UncertainPose()), prior.wheel_sigmas, 0, pose_);
  pose_.covariance.diagonal().segment<2>(kGyroErrors) =
      Eigen::Vector2d(options.gyro.scale_sigma, options.gyro.bias_sigma_rad_per_s).cwiseAbs2();
  if (prior.start) last_switch_m_ = prior.start->mean.head<2>();
}

void GoelEstimator::See(Time time, const GyroRate& gyro) {
  if (options_.estimator != Estimator::kKalman || !std::isfinite(gyro.rad_per_s.z())) return;
  readings_.push_back({time, gyro.rad_per_s.z()});
}

// The mean of the readings up to then or, from a gyro that is slower than the wheels, the last.
std::optional<double> GoelEstimator::TakeGyroUntil(Time time) {
  double sum = 0;
  int count = 0;
  for (; !readings_.empty() && readings_.front().time <= time; readings_.pop_front()) {
    last_reading_ = readings_.front();
    sum += last_reading_->rad_per_s;
    ++count;
  }
  if (count > 0) return sum / count;
  if (!last_reading_ || time - last_reading_->time > GyroNoise::kLongestPeriod) return std::nullopt;
  return last_reading_->rad_per_s;
}

void GoelEstimator::Move(Time time, const Motion& motion) {
  if (!std::isfinite(motion.forward_m + motion.turn_rad + motion.arc_covariance.sum())) return;
  Integrate(waiting_, TakeGyroUntil(waiting_time_), pose_, speeds_);
  waiting_ = motion;
  waiting_time_ = time;
}

void GoelEstimator::Integrate(const Motion& wheels, std::optional<double> gyro_rad_per_s,
                              PoseFilter& pose, KalmanFilter<3>& speeds) const {
  Eigen::Vector2d arc(wheels.forward_m, wheels.turn_rad / options_.skid);
  const Eigen::DiagonalMatrix<double, 2> unskid(1, 1 / options_.skid);
  Eigen::Matrix2d arc_covariance = unskid * wheels.arc_covariance * unskid;
  Eigen::Matrix<double, 2, 5> by_errors = Eigen::Matrix<double, 2, 5>::Zero();
  by_errors.leftCols<3>() = DifferentiateByWheelErrors(arc[0], arc[1]);

  const double t = wheels.duration_s;
  if (gyro_rad_per_s && t > 0 && FromSeconds(t) <= GyroNoise::kLongestPeriod) {
    const double per_m = 1 / (options_.skid * wheel_separation_m_);
    const double sigma = options_.gyro.sigma_rad_per_s;
    const Eigen::Vector3d change(kWheelChangeMPerS, kWheelChangeMPerS, kTurnChangeSigmas * sigma);
    speeds.Predict(Eigen::Matrix3d{{1, 0, 0}, {0, 1, 0}, {-per_m, per_m, 0}},
                   change.cwiseAbs2().asDiagonal());
    const double turning_m = wheels.turn_rad * wheel_separation_m_ / 2;
    const Eigen::Vector3d read((wheels.forward_m - turning_m) / t,
                               (wheels.forward_m + turning_m) / t, *gyro_rad_per_s);
    speeds.Update(Linearised<3, 3>{
        read - speeds.mean, Eigen::Matrix3d::Identity(),
        Eigen::Vector3d(kWheelSigmaMPerS, kWheelSigmaMPerS, sigma).cwiseAbs2().asDiagonal()});
    arc << t * speeds.mean.head<2>().mean(), t * speeds.mean.z();
    arc_covariance << arc_covariance(0, 0), 0, 0, t * t * speeds.covariance(2, 2);
    by_errors.row(1) << 0, 0, 0, arc[1], t;
  }

  const PlanarPose step = ArcEnd(arc[0], arc[1]);
  const auto [by_pose, by_step] = DifferentiateCompose(pose.mean.head<3>(), step);
  const Eigen::Matrix<double, 3, 2> by_arc = by_step * DifferentiateArcEnd(arc[0], arc[1]);
  PoseFilter::Vector next = pose.mean;
  next.head<3>() = Compose(pose.mean.head<3>(), step);
  PoseFilter::Matrix jacobian = PoseFilter::Matrix::Identity();
  jacobian.topLeftCorner<3, 3>() = by_pose;
  jacobian.block<3, 5>(0, kWheelErrors) = by_arc * by_errors;
  PoseFilter::Matrix noise = PoseFilter::Matrix::Zero();
  noise.topLeftCorner<3, 3>() = by_arc * arc_covariance * by_arc.transpose();
  pose.Predict(next, jacobian, noise);
}

std::optional<Innovation> GoelEstimator::See(const PositionFix& fix) {
  if (!options_.gps) return std::nullopt;
  const double sigma_m = fix.sigma_m > 0 ? fix.sigma_m : options_.gps_sigma_m;
  const Eigen::Matrix2d noise = sigma_m * sigma_m * Eigen::Matrix2d::Identity();
  const UncertainPose now = Estimate();
  const Eigen::Vector2d residual = fix.position_m.head<2>() - now.mean.head<2>();
  const std::optional<Innovation> innovation = KalmanFilter<3>{now.mean, now.covariance}.Compare(
      Linearised<2, 3>{residual, Eigen::Matrix<double, 2, 3>::Identity(), noise});
  if (!innovation) return std::nullopt;

  const bool is_first = !last_switch_m_;
  if (is_first ||
      (now.mean.head<2>() - *last_switch_m_).norm() >= options_.switch_sigmas * sigma_m) {
    pose_.PredictPart<2>(0, pose_.mean.head<2>() + residual, Eigen::Matrix2d::Zero(), noise);
    last_switch_m_ = fix.position_m.head<2>();
    ++switches_;
  }
  return is_first ? std::nullopt : innovation;
}

// The latest motion is taken at the gyro's last rate, until its own reading has come.
UncertainPose GoelEstimator::Estimate() const {
  PoseFilter pose = pose_;
  KalmanFilter<3> speeds = speeds_;
  std::optional<Reading> reading = last_reading_;
  if (!readings_.empty()) reading = readings_.back();
  const bool is_fresh = reading && waiting_time_ - reading->time <= GyroNoise::kLongestPeriod;
  Integrate(waiting_, is_fresh ? std::optional(reading->rad_per_s) : std::nullopt, pose, speeds);
  return {pose.mean.head<3>(), pose.covariance.topLeftCorner<3, 3>()};
}

}  // namespace skopos::algorithms
