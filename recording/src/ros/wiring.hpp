#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "ros/survey.hpp"
#include "ros/transform_tree.hpp"
#include "skopos/recording/recording.hpp"

// How another program's bag becomes a rig: which topic is what, and where the sensors sit.
namespace skopos::recording::ros {

struct Stream {
  int topic = 0;
  std::string use;
  std::string device;

  // Nothing for a message that says nothing. Throws InputError for a broken one.
  std::function<std::optional<decltype(Sample::data)>(std::string_view bytes)> convert;
};

struct Wiring {
  Wiring(const Bag& bag, const Options& given)
      : options(given), survey(bag, given.bag), mounts(bag) {}

  const Options& options;
  Survey survey;
  Mounts mounts;

  Devices devices;
  std::vector<Stream> streams;  // The first sets the clock.
  std::string camera_frame;
  std::string base_frame;
  std::map<std::string, std::string> notes;
};

// Each adds its device if the bag has one. Only the base knows how to mount the camera on it.
void AddCamera(Wiring& wiring);
void AddBase(Wiring& wiring);

// The types that hold one pose, and a message of any of them as a transform.
std::vector<std::string_view> PoseTypes();
TransformStamped DecodePose(const Topic& topic, std::string_view bytes);

inline bool IsCalledTruth(std::string_view topic) { return Mentions(topic, {"truth"}); }

}  // namespace skopos::recording::ros
