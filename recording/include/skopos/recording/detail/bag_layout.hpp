#pragma once

#include <optional>
#include <string>

#include "skopos/core/options.hpp"
#include "skopos/core/pose.hpp"

// What a user can say of a ROS bag where it is not to be found by itself.
namespace skopos::recording {

// A scenario's `recording.topics`. Each is a topic's name, or "none".
struct BagTopics {
  std::optional<std::string> colour, colour_info, depth, depth_info;
  std::optional<std::string> odometry, joints, imu, scan, pose, truth;

  void Declare(OptionSet& options);
};

// A scenario's `recording.wheels`: what turns joint angles into motion.
struct BagWheels {
  double separation_m = 0;
  double diameter_m = 0;
  std::optional<std::string> left_joint, right_joint;

  void Declare(OptionSet& options);
};

struct BagLayout {
  enum class Clock { kAutomatic, kStamp, kLog };

  BagTopics topics;
  std::optional<BagWheels> wheels;
  Clock clock = Clock::kAutomatic;
  std::optional<std::string> base_frame;
  std::optional<std::string> truth_frame;
  std::optional<Pose> colour_from_depth;
  std::optional<Pose> base_from_camera;

  void Declare(OptionSet& options);  // Its keys stand directly under `recording`.
};

}  // namespace skopos::recording
