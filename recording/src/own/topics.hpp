#pragma once

#include <map>
#include <string>
#include <string_view>

#include "skopos/core/devices.hpp"

// The names of the topics in our own recordings.
namespace skopos::recording::own {

inline constexpr std::string_view kSetupTopic = "/skopos/setup";
inline constexpr std::string_view kTruthTopic = "/skopos/truth";
inline constexpr std::string_view kEventsTopic = "/skopos/events";
inline constexpr std::string_view kWithheldTopic = "/skopos/withheld_truth";
inline constexpr std::string_view kEndingTopic = "/skopos/ending";

// What ROS accepts as one step of a topic or frame.
std::string RosName(std::string_view name);

// Each device's name as a RosName, no two alike.
std::map<std::string, std::string> RosNames(const Devices& devices);

// The topic that holds a device's samples of that type.
std::string SampleTopic(std::string_view ros_name, std::string_view type);

}  // namespace skopos::recording::own
