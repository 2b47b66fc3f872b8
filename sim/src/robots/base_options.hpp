#pragma once

#include <optional>
#include <string>

#include "skopos/core/devices.hpp"
#include "skopos/core/options.hpp"

// A scenario's `rig.bases`: what the data sheets say. The hidden truth is in robot_options.hpp.
namespace skopos::sim {

struct GyroOptions {
  double rate_hz = 50;
  double sigma_rad_per_s = 0.005;
  double bias_walk = 1e-5;  // Rad/s per root second.

  void Declare(OptionSet& options);
};

struct CompassOptions {
  double rate_hz = 1;
  double sigma_deg = 2;

  void Declare(OptionSet& options);
};

struct GpsOptions {
  double rate_hz = 1;
  double sigma_m = 0.8;

  void Declare(OptionSet& options);
};

struct MotionCaptureOptions {
  double rate_hz = 25;
  double sigma_m = 0.001;
  double sigma_deg = 0.1;

  void Declare(OptionSet& options);
};

struct LaserOptions {
  double rate_hz = 5;
  int beams = 360;
  double field_deg = 360;
  double max_range_m = 8;
  double sigma_m = 0.01;
  double height_m = 0.25;

  void Declare(OptionSet& options);
};

struct SightingOptions {
  double rate_hz = 5;
  double max_range_m = 5;
  double field_deg = 120;
  double range_sigma_m = 0.05;
  double bearing_sigma_deg = 1;
  double miss_share = 0;
  double wrong_share = 0;
  bool identities = true;
  bool robots = true;

  void Declare(OptionSet& options);
};

struct CameraMount {
  std::optional<Eigen::Vector3d> position_m;
  double pitch_deg = 0;
  double yaw_deg = 0;

  void Declare(OptionSet& options);
};

// The defaults are a Kobuki's.
struct BaseOptions {
  enum class Model { kKobuki, kCreate2, kText };

  std::string name;
  Model model = Model::kKobuki;
  double wheel_separation_m = 0.23;
  double wheel_diameter_m = 0.07;
  double ticks_per_turn = 2578.33;
  double body_diameter_m = 0.356;
  double body_height_m = 0.3;
  double max_wheel_m_per_s = 0.7;
  double max_wheel_m_per_s2 = 1;
  double motor_lag_s = 0.05;
  double rate_hz = 50;

  std::optional<GyroOptions> gyro;
  std::optional<CompassOptions> compass;
  std::optional<GpsOptions> gps;
  std::optional<MotionCaptureOptions> motion_capture;
  std::optional<LaserOptions> laser;
  std::optional<SightingOptions> sightings;
  std::optional<CameraMount> camera_mount;

  WheelGeometry NominalWheels() const;
  Pose BaseFromCamera() const;

  void Declare(OptionSet& options);
};

}  // namespace skopos::sim
