#pragma once

#include "ros/wire.hpp"
#include "skopos/core/samples.hpp"

// Our own messages for the samples that a standard one would not hold bit for bit. They are a file
// format: a change to any needs a new version of it.
namespace skopos::recording::ros {

// A quaternion would not give back the same bits.
template <>
struct Layout<Pose> {
  static constexpr std::string_view kName = "skopos_msgs/Matrix4";
  static void Fields(auto& self, auto& field) {
    field("columns", std::span(self.data(), 16).template first<16>());
  }
};

template <>
struct Layout<Eigen::Vector3d> {
  static constexpr std::string_view kName = "geometry_msgs/Vector3";
  static void Fields(auto& self, auto& field) {
    field("x", self.x());
    field("y", self.y());
    field("z", self.z());
  }
};

template <>
struct Layout<WheelGeometry> {
  static constexpr std::string_view kName = "skopos_msgs/WheelGeometry";
  static void Fields(auto& self, auto& field) {
    field("wheel_separation_m", self.wheel_separation_m);
    field("left_wheel_diameter_m", self.left_wheel_diameter_m);
    field("right_wheel_diameter_m", self.right_wheel_diameter_m);
    field("ticks_per_turn", self.ticks_per_turn);
  }
};

template <>
struct Layout<WheelTicks> {
  static constexpr std::string_view kName = "skopos_msgs/WheelTicks";
  static void Fields(auto& self, auto& field) {
    field("left", self.left);
    field("right", self.right);
  }
};

template <>
struct Layout<Odometry> {
  static constexpr std::string_view kName = "skopos_msgs/Odometry";
  static void Fields(auto& self, auto& field) {
    field("start_from_base", self.start_from_base);
    field("forward_m_per_s", self.forward_m_per_s);
    field("turn_rad_per_s", self.turn_rad_per_s);
  }
};

template <>
struct Layout<Heading> {
  static constexpr std::string_view kName = "skopos_msgs/Heading";
  static void Fields(auto& self, auto& field) {
    field("yaw_rad", self.yaw_rad);
    field("sigma_rad", self.sigma_rad);
  }
};

template <>
struct Layout<PositionFix> {
  static constexpr std::string_view kName = "skopos_msgs/PositionFix";
  static void Fields(auto& self, auto& field) {
    field("position_m", self.position_m);
    field("sigma_m", self.sigma_m);
  }
};

template <>
struct Layout<PoseFix> {
  static constexpr std::string_view kName = "skopos_msgs/PoseFix";
  static void Fields(auto& self, auto& field) {
    field("world_from_base", self.world_from_base);
    field("sigma_m", self.sigma_m);
    field("sigma_rad", self.sigma_rad);
  }
};

template <>
struct Layout<RangeScan> {
  static constexpr std::string_view kName = "skopos_msgs/RangeScan";
  static void Fields(auto& self, auto& field) {
    field("base_from_sensor", self.base_from_sensor);
    field("first_angle_rad", self.first_angle_rad);
    field("angle_step_rad", self.angle_step_rad);
    field("max_range_m", self.max_range_m);
    field("ranges_m", self.ranges_m);
  }
};

template <>
struct Layout<Sighting> {
  static constexpr std::string_view kName = "skopos_msgs/Sighting";
  static void Fields(auto& self, auto& field) {
    field("name", self.name);
    field("range_m", self.range_m);
    field("bearing_rad", self.bearing_rad);
  }
};

template <>
struct Layout<Sightings> {
  static constexpr std::string_view kName = "skopos_msgs/Sightings";
  static void Fields(auto& self, auto& field) { field("seen", self.seen); }
};

template <>
struct Layout<Bump> {
  static constexpr std::string_view kName = "skopos_msgs/Bump";
  static void Fields(auto& self, auto& field) {
    field("left", self.left);
    field("centre", self.centre);
    field("right", self.right);
  }
};

template <>
struct Layout<BaseStatus> {
  static constexpr std::string_view kName = "skopos_msgs/BaseStatus";
  static void Fields(auto& self, auto& field) {
    field("cliff", self.cliff);
    field("wheel_drop", self.wheel_drop);
    field("battery_v", self.battery_v);
  }
};

template <>
struct Layout<LegStart> {
  static constexpr std::string_view kName = "skopos_msgs/LegStart";
  static void Fields(auto& self, auto& field) {
    field("name", self.name);
    field("wheels", self.wheels);
    field("square_side_m", self.square_side_m);
  }
};

struct KinectCodes {
  static constexpr std::string_view kName = "skopos_msgs/KinectCodes";
  std::uint32_t height = 0;
  std::uint32_t width = 0;
  std::vector<std::uint16_t> codes;

  static void Fields(auto& self, auto& field) {
    field("height", self.height);
    field("width", self.width);
    field("codes", self.codes);
  }
};

// Any of these after a header.
template <class T>
struct WithHeader {
  static constexpr std::string_view kName = Layout<T>::kName;
  Header header;
  T body;

  static void Fields(auto& self, auto& field) {
    field("header", self.header);
    Layout<T>::Fields(self.body, field);
  }
};

}  // namespace skopos::recording::ros
