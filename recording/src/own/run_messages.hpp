#pragma once

#include "own/sample_messages.hpp"
#include "skopos/core/calibration.hpp"
#include "skopos/core/commands.hpp"
#include "skopos/core/detail/exporter.hpp"

// Our own messages for what a recording holds besides samples. They are a file format: a change to
// any needs a new version of it.
namespace skopos::recording::ros {

inline constexpr std::uint32_t kRecordingVersion = 1;

template <>
struct Layout<Intrinsics> {
  static constexpr std::string_view kName = "skopos_msgs/Intrinsics";
  static void Fields(auto& self, auto& field) {
    field("width", self.width);
    field("height", self.height);
    field("fx", self.fx);
    field("fy", self.fy);
    field("cx", self.cx);
    field("cy", self.cy);
    field("distortion", self.distortion);
  }
};

template <>
struct Layout<DepthViewpoint> {
  static constexpr std::string_view kName = "skopos_msgs/DepthViewpoint";
  static void Fields(auto& self, auto& field) {
    field("intrinsics", self.intrinsics);
    field("colour_from_depth", self.colour_from_depth);
  }
};

template <>
struct Layout<KinectCodeModel> {
  static constexpr std::string_view kName = "skopos_msgs/KinectCodeModel";
  static void Fields(auto& self, auto& field) {
    field("scale_m", self.scale_m);
    field("offset", self.offset);
  }
};

template <>
struct Layout<CameraDevice> {
  static constexpr std::string_view kName = "skopos_msgs/CameraDevice";
  static void Fields(auto& self, auto& field) {
    field("name", self.name);
    field("has_colour", self.has_colour);
    field("has_depth", self.has_depth);
    field("rate_hz", self.rate_hz);
    field("intrinsics", self.intrinsics);
    field("depth_viewpoint", self.depth_viewpoint);
    field("codes", self.codes);
    field("base", self.base);
    field("base_from_camera", self.base_from_camera);
  }
};

template <>
struct Layout<BaseDevice> {
  static constexpr std::string_view kName = "skopos_msgs/BaseDevice";
  static void Fields(auto& self, auto& field) {
    field("name", self.name);
    field("wheels", self.wheels);
    field("samples", self.samples);
  }
};

template <>
struct Layout<Devices> {
  static constexpr std::string_view kName = "skopos_msgs/Devices";
  static void Fields(auto& self, auto& field) {
    field("cameras", self.cameras);
    field("bases", self.bases);
  }
};

template <>
struct Layout<GyroCalibration> {
  static constexpr std::string_view kName = "skopos_msgs/GyroCalibration";
  static void Fields(auto& self, auto& field) {
    field("scale", self.scale);
    field("bias_rad_per_s", self.bias_rad_per_s);
  }
};

template <>
struct Layout<WheelCalibration> {
  static constexpr std::string_view kName = "skopos_msgs/WheelCalibration";
  static void Fields(auto& self, auto& field) {
    field("wheels", self.wheels);
    field("sigma", self.sigma);
    field("nominal", self.nominal);
    field("gyro", self.gyro);
  }
};

template <>
struct Layout<detail::ScenarioRecord> {
  static constexpr std::string_view kName = "skopos_msgs/Scenario";
  static void Fields(auto& self, auto& field) {
    field("name", self.name);
    field("seed", self.seed);
    field("yaml", self.yaml);
  }
};

template <>
struct Layout<Tilt> {
  static constexpr std::string_view kName = "skopos_msgs/Tilt";
  static void Fields(auto& self, auto& field) { field("angle_rad", self.angle_rad); }
};

// A value of any type that the truth gives. A reader skips the types that it does not know.
struct TrueValue {
  static constexpr std::string_view kName = "skopos_msgs/TrueValue";
  Time time{};
  std::string type;
  std::string subject;
  std::vector<double> numbers;
  std::vector<std::string> texts;

  static void Fields(auto& self, auto& field) {
    field("time", self.time);
    field("type", self.type);
    field("subject", self.subject);
    field("numbers", self.numbers);
    field("texts", self.texts);
  }
};

struct TrueValues {
  static constexpr std::string_view kName = "skopos_msgs/TrueValues";
  std::vector<TrueValue> values;

  static void Fields(auto& self, auto& field) { field("values", self.values); }
};

// What was true at samples that faults kept from the stages. It follows the sample at which it was
// scored.
struct WithheldValues {
  static constexpr std::string_view kName = "skopos_msgs/WithheldValues";
  std::int64_t delivered_ns = 0;
  std::vector<TrueValue> values;

  static void Fields(auto& self, auto& field) {
    field("delivered_ns", self.delivered_ns);
    field("values", self.values);
  }
};

// The first message. The devices are as the stages were told of them. The samples are as the rig
// gave them, so the user's wheel calibration is still to be applied to them.
struct Setup {
  static constexpr std::string_view kName = "skopos_msgs/Setup";
  std::uint32_t version = 0;
  std::optional<detail::ScenarioRecord> scenario;
  Devices devices;
  std::optional<WheelCalibration> wheel_calibration;
  std::optional<std::string> map_yaml;
  bool has_truth = false;
  bool has_events = false;
  std::vector<TrueValue> constants;

  static void Fields(auto& self, auto& field) {
    field("version", self.version);
    field("scenario", self.scenario);
    field("devices", self.devices);
    field("wheel_calibration", self.wheel_calibration);
    field("map_yaml", self.map_yaml);
    field("has_truth", self.has_truth);
    field("has_events", self.has_events);
    field("constants", self.constants);
  }
};

// The last message.
struct Ending {
  static constexpr std::string_view kName = "skopos_msgs/Ending";
  std::uint64_t lost_samples = 0;
  std::vector<TrueValue> constants;

  static void Fields(auto& self, auto& field) {
    field("lost_samples", self.lost_samples);
    field("constants", self.constants);
  }
};

}  // namespace skopos::recording::ros
