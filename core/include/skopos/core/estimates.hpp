#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "skopos/core/pose.hpp"

// The values that are written to a run's folder, scored and drawn, whoever publishes them. Truth
// uses the same types. While a stage does not know a pose, it publishes none.
//
// A pose covariance is of position, then of a small rotation, both along the axes of the frame
// that the pose is given in.
namespace skopos {

// The subject is the part's name.
struct PartPose {
  static constexpr std::string_view kTypeName = "part-pose";
  Pose camera_from_part = Pose::Identity();
  std::optional<Matrix6d> covariance;
};

// The subject is the camera's name.
struct CameraPose {
  static constexpr std::string_view kTypeName = "camera-pose";
  Pose world_from_camera = Pose::Identity();
  std::optional<Matrix6d> covariance;
};

// The subject is the base's name.
struct RobotPose {
  static constexpr std::string_view kTypeName = "robot-pose";
  Pose world_from_robot = Pose::Identity();
  std::optional<Matrix6d> covariance;
};

// Something that happened to the subject. Its time is when it was reported.
struct Event {
  static constexpr std::string_view kTypeName = "event";
  std::string kind;     // Such as "connected", "disconnected", "lost" or "found".
  std::string message;  // If not empty, words for the user, shown as the run goes.
};

// The subject of an event about two parts: their names, sorted and joined by '+'.
std::string JointName(std::string_view a, std::string_view b);

// A figure of a stage's own, named by the subject. It becomes the metric STAGE.SUBJECT.
struct Number {
  static constexpr std::string_view kTypeName = "number";
  double value = 0;
};

}  // namespace skopos
