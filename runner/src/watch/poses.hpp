#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "skopos/core/estimates.hpp"
#include "skopos/core/value.hpp"

namespace skopos::runner {

// What the three kinds of pose have in common.
struct AnyPose {
  Time time{};
  Pose pose = Pose::Identity();
  std::optional<Matrix6d> covariance;
};

inline std::optional<AnyPose> PoseOf(const Value& value) {
  if (const auto* part = value.As<PartPose>()) {
    return AnyPose{value.time(), part->camera_from_part, part->covariance};
  }
  if (const auto* camera = value.As<CameraPose>()) {
    return AnyPose{value.time(), camera->world_from_camera, camera->covariance};
  }
  if (const auto* robot = value.As<RobotPose>()) {
    return AnyPose{value.time(), robot->world_from_robot, robot->covariance};
  }
  return std::nullopt;
}

// Among the values, the pose of that type and subject.
inline std::optional<Pose> FindPose(const std::vector<Value>& truth, std::string_view type,
                                    const std::string& subject) {
  for (const Value& value : truth) {
    if (value.type() == type && value.subject() == subject) return PoseOf(value)->pose;
  }
  return std::nullopt;
}

}  // namespace skopos::runner
