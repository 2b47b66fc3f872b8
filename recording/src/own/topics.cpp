#include "own/topics.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "skopos/core/samples.hpp"

namespace skopos::recording::own {

std::string RosName(std::string_view name) {
  const auto is_letter = [](char code) { return (code | 0x20) >= 'a' && (code | 0x20) <= 'z'; };
  std::string text(name.empty() || !is_letter(name.front()) ? "n" : "");
  for (const char code : name) text += is_letter(code) || (code >= '0' && code <= '9') ? code : '_';
  return text;
}

std::map<std::string, std::string> RosNames(const Devices& devices) {
  std::map<std::string, std::string> names;
  std::set<std::string> taken;
  const auto add = [&](const std::string& device) {
    if (names.contains(device)) return;
    std::string name = RosName(device);
    if (taken.contains(name)) name += fmt::format("_{}", taken.size());
    while (!taken.insert(name).second) name += '_';
    names[device] = name;
  };
  for (const CameraDevice& camera : devices.cameras) add(camera.name);
  for (const BaseDevice& base : devices.bases) add(base.name);
  return names;
}

std::string SampleTopic(std::string_view ros_name, std::string_view type) {
  std::string ending = RosName(type);
  if (type == ColourSample::kTypeName) ending = "color/image_raw";
  if (type == DepthSample::kTypeName) ending = "depth/image_raw";
  if (type == KinectDepthSample::kTypeName) ending = "depth/kinect_codes";
  if (type == GyroRate::kTypeName) ending = "imu";
  return fmt::format("/{}/{}", ros_name, ending);
}

}  // namespace skopos::recording::own
