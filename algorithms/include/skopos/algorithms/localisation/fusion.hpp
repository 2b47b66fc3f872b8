#pragma once

#include <optional>

#include "skopos/algorithms/filtering/kalman.hpp"
#include "skopos/algorithms/localisation/displacement.hpp"

// Filters that join the wheels with a gyro, a compass and GPS.
namespace skopos::algorithms {

struct GyroNoise {
  // A reading says nothing of a longer silence before it.
  static constexpr std::chrono::milliseconds kLongestPeriod{250};

  double sigma_rad_per_s = 0.005;
  double bias_sigma_rad_per_s = 0.02;
  double scale_sigma = 0.006;

  void Declare(OptionSet& options);
};

struct FusionOptions {
  GyroNoise gyro;
  double gyro_bias_walk = 1e-5;
  double timing_sigma_s = 0.001;
  Eigen::Vector2d acceleration_noise = {0.5, 5};  // Forward and turning.
  Eigen::Vector2d jerk_noise = {0, 0};            // Likewise. At 0, accelerations stay 0.
  double heading_sigma_deg = 2;                   // These two, for readings that state none.
  double gps_sigma_m = 0.8;

  void Declare(OptionSet& options);
};

// An EKF over the pose, its speeds and accelerations, and the lasting errors of wheels and gyro.
// Each sensor comes at its own rate. Encoders and gyro are compared with what the state has
// travelled since their last reading, so their noise counts once, whatever the rates. Where the two
// disagree, a wheel is taken to have slipped (Borenstein and Feng 1996).
//
// A reading that is not finite, or older than the one before, is passed over.
class FusionEkf {
 public:
  // `tick_m` is how far a wheel rolls for one tick. Without a start it begins at the origin, and
  // takes the first heading and the first fix as they come.
  FusionEkf(const FusionOptions& options, const RobotPrior& prior, double wheel_separation_m,
            double tick_m);

  void Move(Time time, const Motion& motion);

  // Each is absent if the reading was not used as it stood.
  std::optional<Innovation> See(Time time, const GyroRate& gyro);
  std::optional<Innovation> See(Time time, const Heading& heading);
  std::optional<Innovation> See(Time time, const PositionFix& fix);

  UncertainPose Estimate() const;
  double gyro_bias_rad_per_s() const;
  int slips() const { return slips_; }  // Readings at which wheels and gyro disagreed.

  static constexpr int kSize = 15;

 private:
  bool Advance(Time time);
  void Loosen(const KalmanFilter<kSize>::Vector& direction, double sigma);
  void BlameWheel(double excess_rad, int distance_state);

  template <int M>
  std::optional<Innovation> Anchor(int first, const Eigen::Matrix<double, M, 1>& residual,
                                   double sigma, int& misses);

  FusionOptions options_;
  double wheel_separation_m_;
  double tick_m_;
  KalmanFilter<kSize> filter_;
  Eigen::Vector2d steady_speeds_ = Eigen::Vector2d::Zero();
  std::optional<Time> time_;
  std::optional<Time> gyro_time_;
  bool has_wheels_ = false;
  int heading_misses_;
  int fix_misses_;
  int slips_ = 0;
};

}  // namespace skopos::algorithms
