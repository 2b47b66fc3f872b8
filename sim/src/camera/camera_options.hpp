#pragma once

#include <Eigen/Core>

#include "skopos/core/camera.hpp"
#include "skopos/core/kinect.hpp"
#include "skopos/core/options.hpp"

// The defaults are those of a Kinect v1.
namespace skopos::sim {

struct ColourOptions {
  Intrinsics intrinsics = {640, 480, 525, 525, 319.5, 239.5};
  double rate_hz = 30.036;
  bool bayer = true;
  double dark_noise = 2;
  double shot_noise = 3.5;

  void Declare(OptionSet& options);
};

struct DepthOptions {
  Intrinsics intrinsics = {640, 480, 575.8, 575.8, 314.5, 235.5};
  double rate_hz = 29.968;
  bool registered = false;
  bool codes = true;
  KinectCodeModel code_model;
  Eigen::Vector2d range_m = {0.5, 6};
  double noise_codes = 0.5;
  double fixed_noise_share = 0.3;
  int window_px = 8;
  double edge_noise_px = 0.8;
  double projector_offset_m = 0.075;
  double colour_offset_m = 0.025;
  Eigen::Vector2d grazing_deg = {70, 85};
  double dropout_share = 0.003;
  int blank_columns = 8;

  void Declare(OptionSet& options);
};

// How far a unit is from its calibration, as standard deviations. The defaults are what a careful
// chessboard calibration leaves.
struct CalibrationError {
  double focal_share = 0.001;
  double centre_px = 0.5;
  double shift_m = 0.0005;
  double turn_deg = 0.05;
  double offset_codes = 0.3;

  void Declare(OptionSet& options);
};

struct CameraOptions {
  enum class Preset { kKinectV1, kIdeal };

  Preset preset = Preset::kKinectV1;
  ColourOptions colour;
  DepthOptions depth;
  bool synchronised = false;
  CalibrationError calibration_error;

  static CameraOptions Ideal();
  void Declare(OptionSet& options);
};

}  // namespace skopos::sim
