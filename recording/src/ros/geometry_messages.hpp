#pragma once

#include "ros/wire.hpp"
#include "skopos/core/pose.hpp"

// ROS's standard messages of geometry and motion, under their own names.
namespace skopos::recording::ros {

struct Vector3 {
  static constexpr std::string_view kName = "geometry_msgs/Vector3";
  double x = 0;
  double y = 0;
  double z = 0;

  static void Fields(auto& self, auto& field) {
    field("x", self.x);
    field("y", self.y);
    field("z", self.z);
  }
};

struct Point : Vector3 {
  static constexpr std::string_view kName = "geometry_msgs/Point";
};

struct Quaternion {
  static constexpr std::string_view kName = "geometry_msgs/Quaternion";
  double x = 0;
  double y = 0;
  double z = 0;
  double w = 1;

  static void Fields(auto& self, auto& field) {
    field("x", self.x);
    field("y", self.y);
    field("z", self.z);
    field("w", self.w);
  }
};

struct PoseMessage {
  static constexpr std::string_view kName = "geometry_msgs/Pose";
  Point position;
  Quaternion orientation;

  static void Fields(auto& self, auto& field) {
    field("position", self.position);
    field("orientation", self.orientation);
  }
};

// It starts as a PoseStamped does.
inline constexpr std::string_view kPoseWithCovarianceStamped =
    "geometry_msgs/PoseWithCovarianceStamped";

struct PoseStamped {
  static constexpr std::string_view kName = "geometry_msgs/PoseStamped";
  Header header;
  PoseMessage pose;

  static void Fields(auto& self, auto& field) {
    field("header", self.header);
    field("pose", self.pose);
  }
};

struct PoseWithCovariance {
  static constexpr std::string_view kName = "geometry_msgs/PoseWithCovariance";
  PoseMessage pose;
  std::array<double, 36> covariance{};

  static void Fields(auto& self, auto& field) {
    field("pose", self.pose);
    field("covariance", self.covariance);
  }
};

struct Twist {
  static constexpr std::string_view kName = "geometry_msgs/Twist";
  Vector3 linear;
  Vector3 angular;

  static void Fields(auto& self, auto& field) {
    field("linear", self.linear);
    field("angular", self.angular);
  }
};

struct TwistStamped {
  static constexpr std::string_view kName = "geometry_msgs/TwistStamped";
  Header header;
  Twist twist;

  static void Fields(auto& self, auto& field) {
    field("header", self.header);
    field("twist", self.twist);
  }
};

struct TwistWithCovariance {
  static constexpr std::string_view kName = "geometry_msgs/TwistWithCovariance";
  Twist twist;
  std::array<double, 36> covariance{};

  static void Fields(auto& self, auto& field) {
    field("twist", self.twist);
    field("covariance", self.covariance);
  }
};

struct Transform {
  static constexpr std::string_view kName = "geometry_msgs/Transform";
  Vector3 translation;
  Quaternion rotation;

  static void Fields(auto& self, auto& field) {
    field("translation", self.translation);
    field("rotation", self.rotation);
  }
};

// The child's pose in the header's frame.
struct TransformStamped {
  static constexpr std::string_view kName = "geometry_msgs/TransformStamped";
  Header header;
  std::string child_frame_id;
  Transform transform;

  static void Fields(auto& self, auto& field) {
    field("header", self.header);
    field("child_frame_id", self.child_frame_id);
    field("transform", self.transform);
  }
};

struct TfMessage {
  static constexpr std::string_view kName = "tf2_msgs/TFMessage";
  std::vector<TransformStamped> transforms;

  static void Fields(auto& self, auto& field) { field("transforms", self.transforms); }
};

struct OdometryMessage {
  static constexpr std::string_view kName = "nav_msgs/Odometry";
  Header header;
  std::string child_frame_id;
  PoseWithCovariance pose;
  TwistWithCovariance twist;

  static void Fields(auto& self, auto& field) {
    field("header", self.header);
    field("child_frame_id", self.child_frame_id);
    field("pose", self.pose);
    field("twist", self.twist);
  }
};

inline Eigen::Vector3d ToVector(const Vector3& vector) { return {vector.x, vector.y, vector.z}; }

// Nothing for numbers that are not finite, and for a quaternion of zeros.
inline std::optional<Pose> ToPose(const Vector3& position, const Quaternion& turn) {
  const Eigen::Quaterniond rotation(turn.w, turn.x, turn.y, turn.z);
  const bool is_sane = ToVector(position).norm() < 1e9 && std::abs(rotation.norm() - 1) < 0.5;
  return is_sane ? std::optional(MakePose(ToVector(position), rotation)) : std::nullopt;
}

inline std::optional<Pose> ToPose(const PoseMessage& pose) {
  return ToPose(pose.position, pose.orientation);
}

inline std::optional<Pose> ToPose(const Transform& transform) {
  return ToPose(transform.translation, transform.rotation);
}

inline Transform ToTransform(const Pose& pose) {
  const Eigen::Quaterniond rotation(pose.linear());
  const Eigen::Vector3d at = pose.translation();
  return {{at.x(), at.y(), at.z()}, {rotation.x(), rotation.y(), rotation.z(), rotation.w()}};
}

inline PoseMessage ToMessage(const Pose& pose) {
  const Transform transform = ToTransform(pose);
  return {{transform.translation}, transform.rotation};
}

}  // namespace skopos::recording::ros
