#pragma once

#include <deque>
#include <optional>

#include "skopos/algorithms/localisation/fusion.hpp"

namespace skopos::algorithms {

struct GoelOptions {
  enum class Estimator { kRaw, kCalibrated, kKalman };

  Estimator estimator = Estimator::kKalman;
  double skid = 1;
  GyroNoise gyro{.bias_sigma_rad_per_s = 0.0006};
  bool gps = true;
  double gps_sigma_m = 0.8;
  double switch_sigmas = 5;

  void Declare(OptionSet& options);
};

// Three estimators of speed and turn rate, integrated outside any filter, and a switch to GPS
// (Goel, Roumeliotis and Sukhatme 1999). The covariance is ours: it is carried along, and changes
// no estimate.
class GoelEstimator {
 public:
  // Without a start it begins at the origin, and takes the first fix.
  GoelEstimator(const GoelOptions& options, const RobotPrior& prior, double wheel_separation_m);

  void Move(Time time, const Motion& motion);
  void See(Time time, const GyroRate& gyro);

  // Replaces the position once the robot is far from where it last did so. Returns how the fix
  // compared with the estimate.
  std::optional<Innovation> See(const PositionFix& fix);

  UncertainPose Estimate() const;
  int switches() const { return switches_; }

 private:
  // The pose, the wheels' errors, and the gyro's scale and bias.
  using PoseFilter = KalmanFilter<8>;

  struct Reading {
    Time time{};
    double rad_per_s = 0;
  };

  std::optional<double> TakeGyroUntil(Time time);
  void Integrate(const Motion& wheels, std::optional<double> gyro_rad_per_s, PoseFilter& pose,
                 KalmanFilter<3>& speeds) const;

  GoelOptions options_;
  double wheel_separation_m_;
  KalmanFilter<3> speeds_;  // Left wheel, right wheel and turn rate.
  PoseFilter pose_;
  Motion waiting_;  // The gyro's reading of the latest motion may be still to come.
  Time waiting_time_{};
  std::deque<Reading> readings_;
  std::optional<Reading> last_reading_;
  std::optional<Eigen::Vector2d> last_switch_m_;
  int switches_ = 0;
};

}  // namespace skopos::algorithms
