#include "skopos/algorithms/localisation/fusion.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "localisation/fusion_model.hpp"

namespace skopos::algorithms {
namespace {

using fusion::Filter;

constexpr double kGapS = 0.5;  // Speeds are not carried across a longer silence of every sensor.
constexpr double kLongestStepS = 10;
constexpr double kSmoothingS = 0.1;
constexpr double kSlipGate = 16;
constexpr int kMaxMisses = 5;  // After these, it is the filter that is wrong and not the sensor.

// A reading of the M states from `first` on.
template <int M>
Linearised<M, FusionEkf::kSize> Direct(int first, const Eigen::Matrix<double, M, 1>& residual,
                                       const Eigen::Matrix<double, M, M>& noise) {
  Linearised<M, FusionEkf::kSize> measurement{residual, {}, noise};
  measurement.jacobian.setZero();
  measurement.jacobian.template middleCols<M>(first).setIdentity();
  return measurement;
}

Linearised<1, FusionEkf::kSize> Direct(int state, double residual, double variance) {
  using Scalar = Eigen::Matrix<double, 1, 1>;
  return Direct<1>(state, Scalar(residual), Scalar(variance));
}

// Makes a state independent of all others.
void Replace(int state, double value, double variance, Filter& filter) {
  filter.mean[state] = value;
  filter.covariance.row(state).setZero();
  filter.covariance.col(state).setZero();
  filter.covariance(state, state) = variance;
}

}  // namespace

void GyroNoise::Declare(OptionSet& options) {
  options.Add("gyro_sigma", sigma_rad_per_s, "Noise of one reading").Unit("rad/s").Range(1e-6, 10);
  options.Add("gyro_bias_sigma", bias_sigma_rad_per_s, "How large the gyro's bias may be")
      .Unit("rad/s")
      .Range(0, 1);
  options.Add("gyro_scale_sigma", scale_sigma, "The share by which its readings may be off")
      .Range(0, 0.3);
}

void FusionOptions::Declare(OptionSet& options) {
  gyro.Declare(options);
  options.Add("gyro_bias_walk", gyro_bias_walk, "How fast the bias drifts")
      .Unit("rad/s^1.5")
      .Range(0, 1);
  options.Add("timing_sigma", timing_sigma_s, "Jitter of the encoders' times against the gyro's")
      .Unit("s")
      .Range(0, 1);
  options
      .Add("acceleration_noise", acceleration_noise,
           "The variance that a second adds to the forward speed and to the turn rate")
      .Range(1e-6, 1e3);
  options.Add("jerk_noise", jerk_noise, "The same for their accelerations").Range(0, 1e4);
  options.Add("heading_sigma_deg", heading_sigma_deg, "For a compass that states no noise")
      .Unit("deg")
      .Range(0.001, 90);
  options.Add("gps_sigma", gps_sigma_m, "For a fix that states no noise")
      .Unit("m")
      .Range(1e-4, 1e3);
}

FusionEkf::FusionEkf(const FusionOptions& options, const RobotPrior& prior,
                     double wheel_separation_m, double tick_m)
    : options_(options),
      wheel_separation_m_(wheel_separation_m),
      tick_m_(tick_m),
      filter_{Filter::Vector::Zero(), Filter::Matrix::Zero()},
      heading_misses_(prior.start ? 0 : kMaxMisses),
      fix_misses_(heading_misses_) {
  const UncertainPose start = prior.start.value_or(UncertainPose());
  filter_.mean.segment<3>(fusion::kPose) = start.mean;
  filter_.covariance.block<3, 3>(fusion::kPose, fusion::kPose) = start.covariance;
  auto variances = filter_.covariance.diagonal();
  variances.segment<2>(fusion::kSpeeds).setOnes();
  variances.segment<3>(fusion::kWheelErrors) = prior.wheel_sigmas.cwiseAbs2();
  variances[fusion::kGyroBias] = std::pow(options.gyro.bias_sigma_rad_per_s, 2);
  variances[fusion::kGyroScale] = std::pow(options.gyro.scale_sigma, 2);
}

// The clock stands until the wheels have been read once: before that, nothing tells the distance.
bool FusionEkf::Advance(Time time) {
  if (time < time_.value_or(time)) return false;
  const double duration_s = ToSeconds(time - std::exchange(time_, time).value_or(time));
  if (duration_s == 0 || !has_wheels_) return true;
  if (duration_s > kGapS) filter_.mean.segment<4>(fusion::kSpeeds).setZero();
  fusion::Predict(options_, std::min(duration_s, kLongestStepS), steady_speeds_, filter_);
  return true;
}

void FusionEkf::Loosen(const Filter::Vector& direction, double sigma) {
  filter_.covariance += sigma * sigma * direction * direction.transpose();
}

// A wheel that slips or climbs counts more than it travels, whichever way it turns the count. So
// half of what it added to the turn is also missing from the distance.
void FusionEkf::BlameWheel(double excess_rad, int distance_state) {
  ++slips_;
  const double excess_m = std::copysign(excess_rad * wheel_separation_m_ / 2, steady_speeds_[0]);
  Filter::Vector direction = Filter::Vector::Unit(distance_state);
  if (distance_state == fusion::kPose) {  // The wheels have been believed already.
    const double heading_rad = filter_.mean[fusion::kHeading];
    direction.head<2>() << -std::cos(heading_rad), -std::sin(heading_rad);
  }
  filter_.mean += excess_m * direction;
  Loosen(direction, excess_m);
}

void FusionEkf::Move(Time time, const Motion& motion) {
  const Eigen::Vector2d arc(motion.forward_m, motion.turn_rad);
  if (!std::isfinite(arc.squaredNorm() + motion.step.covariance.sum()) || !Advance(time)) return;
  has_wheels_ = true;
  filter_.covariance.block<2, 2>(fusion::kWheelArc, fusion::kWheelArc) += motion.arc_covariance;
  // What the wheels cannot show: a slide across them, and the shape of the path during a gap.
  const double heading_rad = filter_.mean[fusion::kHeading];
  Filter::Vector across = Filter::Vector::Zero();
  across.head<2>() << -std::sin(heading_rad), std::cos(heading_rad);
  Loosen(across, std::sqrt(std::max(motion.step.covariance(1, 1), 0.0)));
  if (motion.duration_s > kGapS) {
    const double detour_m = arc[0] * std::min(std::abs(arc[1]), 2.0) / 2;
    filter_.covariance.diagonal().head<2>().array() += detour_m * detour_m;
  }

  // Rounding to ticks and jitter are errors of the running count, so they do not add up.
  const Eigen::Vector2d jitter = options_.timing_sigma_s * steady_speeds_;
  const Eigen::Vector2d noise =
      tick_m_ * tick_m_ / 12 * Eigen::Vector2d(0.5, 2 / std::pow(wheel_separation_m_, 2)) +
      jitter.cwiseAbs2();
  const auto reading = [&](int axis) {
    const int state = fusion::kWheelArc + axis;
    return Direct(state, arc[axis] - filter_.mean[state], noise[axis]);
  };
  const bool has_gyro = gyro_time_ && time - *gyro_time_ <= GyroNoise::kLongestPeriod;
  if (!filter_.Update(reading(1), has_gyro ? kSlipGate : HUGE_VAL)) {
    const double excess_rad = reading(1).residual[0];
    BlameWheel(excess_rad, fusion::kWheelArc);
    Loosen(Filter::Vector::Unit(fusion::kWheelTurn), 10 * excess_rad);
    filter_.Update(reading(1));
  }
  filter_.Update(reading(0));
  filter_.mean.segment<2>(fusion::kWheelArc) -= arc;
  steady_speeds_ =
      (kSmoothingS * steady_speeds_ + arc) / (kSmoothingS + std::max(motion.duration_s, 0.0));
}

std::optional<Innovation> FusionEkf::See(Time time, const GyroRate& gyro) {
  constexpr double kFastestRadPerS = 100;
  if (!(std::abs(gyro.rad_per_s.z()) < kFastestRadPerS) || gyro_time_ == time || !Advance(time) ||
      !has_wheels_) {
    return std::nullopt;
  }
  const std::optional<Time> last = std::exchange(gyro_time_, time);
  std::optional<Innovation> innovation;
  if (last && time - *last <= GyroNoise::kLongestPeriod) {
    const double period_s = ToSeconds(time - *last);
    const auto reading =
        Direct(fusion::kGyroTurn, gyro.rad_per_s.z() * period_s - filter_.mean[fusion::kGyroTurn],
               std::pow(options_.gyro.sigma_rad_per_s * period_s, 2));
    innovation = filter_.Update(reading, kSlipGate);
    if (!innovation) {
      BlameWheel(reading.residual[0], fusion::kPose);
      Loosen(Filter::Vector::Unit(fusion::kHeading) + Filter::Vector::Unit(fusion::kGyroTurn),
             10 * reading.residual[0]);
      filter_.Update(reading);
    }
  }
  Replace(fusion::kGyroTurn, 0, 0, filter_);
  return innovation;
}

template <int M>
std::optional<Innovation> FusionEkf::Anchor(int first, const Eigen::Matrix<double, M, 1>& residual,
                                            double sigma, int& misses) {
  const double variance = sigma * sigma;
  if (!std::isfinite(residual.squaredNorm() + variance)) return std::nullopt;
  if (misses >= kMaxMisses) {
    for (int i = 0; i < M; ++i) {
      Replace(first + i, filter_.mean[first + i] + residual[i], variance, filter_);
    }
    misses = 0;
    return std::nullopt;
  }
  const std::optional<Innovation> innovation =
      filter_.Update(Direct<M>(first, residual, variance * Eigen::Matrix<double, M, M>::Identity()),
                     M == 1 ? kGate1 : kGate2);
  misses = innovation ? 0 : misses + 1;
  return innovation;
}

std::optional<Innovation> FusionEkf::See(Time time, const Heading& heading) {
  if (!Advance(time)) return std::nullopt;
  const double residual = WrapAngle(heading.yaw_rad - filter_.mean[fusion::kHeading]);
  return Anchor<1>(
      fusion::kHeading, Eigen::Matrix<double, 1, 1>(residual),
      heading.sigma_rad > 0 ? heading.sigma_rad : ToRadians(options_.heading_sigma_deg),
      heading_misses_);
}

std::optional<Innovation> FusionEkf::See(Time time, const PositionFix& fix) {
  if (!Advance(time)) return std::nullopt;
  return Anchor<2>(fusion::kPose, fix.position_m.head<2>() - filter_.mean.segment<2>(fusion::kPose),
                   fix.sigma_m > 0 ? fix.sigma_m : options_.gps_sigma_m, fix_misses_);
}

UncertainPose FusionEkf::Estimate() const {
  UncertainPose pose{filter_.mean.segment<3>(fusion::kPose),
                     filter_.covariance.block<3, 3>(fusion::kPose, fusion::kPose)};
  pose.mean.z() = WrapAngle(pose.mean.z());
  return pose;
}

double FusionEkf::gyro_bias_rad_per_s() const { return filter_.mean[fusion::kGyroBias]; }

}  // namespace skopos::algorithms
