#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "skopos/core/camera.hpp"
#include "skopos/core/kinect.hpp"
#include "skopos/core/pose.hpp"

namespace skopos {

// A depth camera that looks from another place than the colour camera beside it.
struct DepthViewpoint {
  Intrinsics intrinsics;
  Pose colour_from_depth = Pose::Identity();
};

// A camera as its calibration describes it. "The camera frame" is that of the colour camera.
struct CameraDevice {
  std::string name = "camera";
  bool has_colour = true;
  bool has_depth = true;
  double rate_hz = 30;
  std::optional<Intrinsics> intrinsics;           // Absent if it was never calibrated.
  std::optional<DepthViewpoint> depth_viewpoint;  // Absent if depth arrives registered.
  KinectCodeModel codes;                          // For depth that arrives as Kinect codes.
  std::string base;                               // The base that carries it, if any.
  Pose base_from_camera = Pose::Identity();
};

// What turns a differential drive's encoder ticks into motion.
struct WheelGeometry {
  double wheel_separation_m = 0;
  double left_wheel_diameter_m = 0;
  double right_wheel_diameter_m = 0;
  double ticks_per_turn = 0;

  bool operator==(const WheelGeometry&) const = default;
};

// A wheeled base. Its sensors' samples, and commands for it, carry its name.
struct BaseDevice {
  std::string name = "robot";
  std::optional<WheelGeometry> wheels;  // Nominal. Absent if it reports only odometry.
  std::vector<std::string> samples;     // The kTypeName of each kind of sample that it gives.
};

// What a rig consists of. Nothing here says whether it is simulated, recorded or live.
struct Devices {
  std::vector<CameraDevice> cameras;
  std::vector<BaseDevice> bases;

  const CameraDevice* FindCamera(std::string_view name) const;
  const BaseDevice* FindBase(std::string_view name) const;
};

}  // namespace skopos
