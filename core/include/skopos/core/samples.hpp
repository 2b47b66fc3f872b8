#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "skopos/core/devices.hpp"
#include "skopos/core/image.hpp"
#include "skopos/core/kinect.hpp"
#include "skopos/core/pose.hpp"
#include "skopos/core/time.hpp"

namespace skopos {

// A camera's three kinds of sample. Stages see them paired and registered, as a Frame.
struct ColourSample {
  static constexpr std::string_view kTypeName = "colour-sample";
  std::shared_ptr<const ColourImage> image;
};

struct DepthSample {
  static constexpr std::string_view kTypeName = "depth-sample";
  std::shared_ptr<const DepthImage> image;
};

struct KinectDepthSample {
  static constexpr std::string_view kTypeName = "kinect-depth-sample";
  std::shared_ptr<const KinectCodeImage> image;
};

// Running encoder counts, unwrapped, growing as the base drives forward. Hardware gives whole
// numbers; a log of wheel angles or speeds gives fractions.
struct WheelTicks {
  static constexpr std::string_view kTypeName = "wheel-ticks";
  double left = 0;
  double right = 0;
};

// Dead reckoning that the base has done itself.
struct Odometry {
  static constexpr std::string_view kTypeName = "odometry";
  Pose start_from_base = Pose::Identity();
  double forward_m_per_s = 0;
  double turn_rad_per_s = 0;
};

// Mean angular velocity since the last such sample, in the base's frame.
struct GyroRate {
  static constexpr std::string_view kTypeName = "gyro-rate";
  Eigen::Vector3d rad_per_s = Eigen::Vector3d::Zero();
};

// From a compass. Here and below, a sigma of 0 means that the source states none.
struct Heading {
  static constexpr std::string_view kTypeName = "heading";
  double yaw_rad = 0;
  double sigma_rad = 0;
};

// From GPS, in the world frame.
struct PositionFix {
  static constexpr std::string_view kTypeName = "position-fix";
  Eigen::Vector3d position_m = Eigen::Vector3d::Zero();
  double sigma_m = 0;
};

// From motion capture or a tape measure.
struct PoseFix {
  static constexpr std::string_view kTypeName = "pose-fix";
  Pose world_from_base = Pose::Identity();
  double sigma_m = 0;
  double sigma_rad = 0;
};

// A sweep of a 2D laser, counter-clockwise about the sensor's z axis.
struct RangeScan {
  static constexpr std::string_view kTypeName = "range-scan";
  Pose base_from_sensor = Pose::Identity();
  double first_angle_rad = 0;
  double angle_step_rad = 0;
  double max_range_m = 0;
  std::vector<float> ranges_m;  // 0 where nothing came back.
};

// A landmark or another robot, as seen from the base's origin.
struct Sighting {
  std::string name;  // What the sensor took it for; empty if it cannot tell.
  double range_m = 0;
  double bearing_rad = 0;
};

struct Sightings {
  static constexpr std::string_view kTypeName = "sightings";
  std::vector<Sighting> seen;
};

// Sent when a bumper is pressed or released.
struct Bump {
  static constexpr std::string_view kTypeName = "bump";
  bool left = false;
  bool centre = false;
  bool right = false;
};

// Sent when a cliff or wheel-drop sensor changes, and now and then for the battery.
struct BaseStatus {
  static constexpr std::string_view kTypeName = "base-status";
  bool cliff = false;
  bool wheel_drop = false;
  std::optional<double> battery_v;
};

// Begins a separate run within one recording. The clock and the encoder counts start anew.
struct LegStart {
  static constexpr std::string_view kTypeName = "leg-start";
  std::string name;
  std::optional<WheelGeometry> wheels;  // Nominal, for this leg.
  std::optional<double> square_side_m;  // If the recording says that the leg is round a square.
};

// One measurement by one device.
struct Sample {
  Time time{};
  std::string device;
  std::variant<ColourSample, DepthSample, KinectDepthSample, WheelTicks, Odometry, GyroRate,
               Heading, PositionFix, PoseFix, RangeScan, Sightings, Bump, BaseStatus, LegStart>
      data;
};

}  // namespace skopos
