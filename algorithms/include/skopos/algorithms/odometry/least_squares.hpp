#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "skopos/algorithms/odometry/measured_run.hpp"
#include "skopos/core/calibration.hpp"
#include "skopos/core/options.hpp"

namespace skopos::algorithms {

struct LeastSquaresOptions {
  double stretch_m = 1;
  MotionNoise noise;
  double fix_sigma_m = 0.003;
  double fix_sigma_deg = 0.3;
  bool is_robust = true;

  void Declare(OptionSet& options);
};

// What each cause adds to the error of one stretch, as a root mean square. A radian of heading
// counts as a metre, which is what it costs over the next metre.
struct ErrorBudget {
  double wheels_m = 0;           // The nominal sizes, against the calibrated ones.
  std::optional<double> gyro_m;  // Its scale and bias.
  double slip_m = 0;             // What no size explains, less the noise that the fixes state.
};

struct LeastSquaresResult {
  WheelCalibration calibration;

  // Where the measured point sits on the base. Its heading takes up misaligned wheels too.
  PlanarPose base_from_marker = PlanarPose::Zero();

  // Named as in calibration.yaml. The runs do not fix the first to 1 %, and the second are those of
  // them that keep their nominal values so that the others can be found.
  std::vector<std::string> unobservable;
  std::vector<std::string> held;

  ErrorBudget budget;
  int stretches = 0;
  int outliers = 0;
};

// Fits the wheels' sizes, and a gyro's scale and bias, to runs along any path. Throws InputError if
// the base never moved between two fixes. Call DiagnoseEncoders first.
LeastSquaresResult CalibrateByLeastSquares(std::span<const MeasuredRun> runs,
                                           const WheelGeometry& nominal,
                                           const LeastSquaresOptions& options = {});

}  // namespace skopos::algorithms
