#pragma once

#include "ros/geometry_messages.hpp"

// ROS's standard messages of sensors, under their own names.
namespace skopos::recording::ros {

struct ImageMessage {
  static constexpr std::string_view kName = "sensor_msgs/Image";
  Header header;
  std::uint32_t height = 0;
  std::uint32_t width = 0;
  std::string encoding;
  std::uint8_t is_bigendian = 0;
  std::uint32_t step = 0;
  Blob data;

  static void Fields(auto& self, auto& field) {
    field("header", self.header);
    field("height", self.height);
    field("width", self.width);
    field("encoding", self.encoding);
    field("is_bigendian", self.is_bigendian);
    field("step", self.step);
    field("data", self.data);
  }
};

struct CompressedImage {
  static constexpr std::string_view kName = "sensor_msgs/CompressedImage";
  Header header;
  std::string format;
  Blob data;

  static void Fields(auto& self, auto& field) {
    field("header", self.header);
    field("format", self.format);
    field("data", self.data);
  }
};

struct RegionOfInterest {
  static constexpr std::string_view kName = "sensor_msgs/RegionOfInterest";
  std::uint32_t x_offset = 0;
  std::uint32_t y_offset = 0;
  std::uint32_t height = 0;
  std::uint32_t width = 0;
  bool do_rectify = false;

  static void Fields(auto& self, auto& field) {
    field("x_offset", self.x_offset);
    field("y_offset", self.y_offset);
    field("height", self.height);
    field("width", self.width);
    field("do_rectify", self.do_rectify);
  }
};

struct CameraInfo {
  static constexpr std::string_view kName = "sensor_msgs/CameraInfo";
  Header header;
  std::uint32_t height = 0;
  std::uint32_t width = 0;
  std::string distortion_model;
  std::vector<double> d;
  std::array<double, 9> k{};
  std::array<double, 9> r{};
  std::array<double, 12> p{};
  std::uint32_t binning_x = 0;
  std::uint32_t binning_y = 0;
  RegionOfInterest roi;

  static void Fields(auto& self, auto& field) {
    field("header", self.header);
    field("height", self.height);
    field("width", self.width);
    field("distortion_model", self.distortion_model);
    field("d", self.d);
    field("k", self.k);
    field("r", self.r);
    field("p", self.p);
    field("binning_x", self.binning_x);
    field("binning_y", self.binning_y);
    field("roi", self.roi);
  }
};

// A covariance that starts with -1 says that the quantity is absent.
struct Imu {
  static constexpr std::string_view kName = "sensor_msgs/Imu";
  Header header;
  Quaternion orientation;
  std::array<double, 9> orientation_covariance{};
  Vector3 angular_velocity;
  std::array<double, 9> angular_velocity_covariance{};
  Vector3 linear_acceleration;
  std::array<double, 9> linear_acceleration_covariance{};

  static void Fields(auto& self, auto& field) {
    field("header", self.header);
    field("orientation", self.orientation);
    field("orientation_covariance", self.orientation_covariance);
    field("angular_velocity", self.angular_velocity);
    field("angular_velocity_covariance", self.angular_velocity_covariance);
    field("linear_acceleration", self.linear_acceleration);
    field("linear_acceleration_covariance", self.linear_acceleration_covariance);
  }
};

struct JointState {
  static constexpr std::string_view kName = "sensor_msgs/JointState";
  Header header;
  std::vector<std::string> name;
  std::vector<double> position;
  std::vector<double> velocity;
  std::vector<double> effort;

  static void Fields(auto& self, auto& field) {
    field("header", self.header);
    field("name", self.name);
    field("position", self.position);
    field("velocity", self.velocity);
    field("effort", self.effort);
  }
};

struct LaserScan {
  static constexpr std::string_view kName = "sensor_msgs/LaserScan";
  Header header;
  float angle_min = 0;
  float angle_max = 0;
  float angle_increment = 0;
  float time_increment = 0;
  float scan_time = 0;
  float range_min = 0;
  float range_max = 0;
  std::vector<float> ranges;
  std::vector<float> intensities;

  static void Fields(auto& self, auto& field) {
    field("header", self.header);
    field("angle_min", self.angle_min);
    field("angle_max", self.angle_max);
    field("angle_increment", self.angle_increment);
    field("time_increment", self.time_increment);
    field("scan_time", self.scan_time);
    field("range_min", self.range_min);
    field("range_max", self.range_max);
    field("ranges", self.ranges);
    field("intensities", self.intensities);
  }
};

struct Float32 {
  static constexpr std::string_view kName = "std_msgs/Float32";
  float data = 0;

  static void Fields(auto& self, auto& field) { field("data", self.data); }
};

struct String {
  static constexpr std::string_view kName = "std_msgs/String";
  std::string data;

  static void Fields(auto& self, auto& field) { field("data", self.data); }
};

}  // namespace skopos::recording::ros
