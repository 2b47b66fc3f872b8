#pragma once

#include <string_view>

#include "bags/bag.hpp"
#include "ros/images.hpp"
#include "ros/sensor_messages.hpp"
#include "skopos/core/detail/files.hpp"
#include "skopos/recording/recording.hpp"

// Each takes any bytes through one of the binary parsers, for the mutation tests and for libFuzzer.
// It may throw InputError, and nothing else.
namespace skopos::test {

// As a bag in any container: all its messages, and then as a rig.
inline void ParseBag(std::string_view bytes, const std::filesystem::path& scratch_file) {
  detail::WriteFile(scratch_file, bytes);
  const recording::Bag bag(scratch_file);
  const recording::TopicSet all(bag.topics().size(), true);
  for (const auto cursor = bag.Read(); cursor->Next(all);) {
  }
  const std::unique_ptr<Rig> rig = recording::Open(scratch_file);
  while (const std::optional<Sample> sample = rig->Next()) {
    if (rig->truth() != nullptr) rig->truth()->At(sample->time);
  }
}

// The first byte chooses the type of message, and the second its encoding.
inline void ParseMessage(std::string_view bytes) {
  using namespace recording::ros;
  if (bytes.size() < 2) return;
  const int kind = static_cast<std::uint8_t>(bytes[0]) % 9;
  const recording::Topic topic{"/topic",
                               std::string(kind < 2 ? ImageMessage::kName : CompressedImage::kName),
                               (bytes[1] & 1) == 0 ? "cdr" : "ros1"};
  bytes.remove_prefix(2);
  if (kind == 0 || kind == 2) DecodeColour(topic, bytes);
  if (kind == 1 || kind == 3) DecodeDepth(topic, bytes, 1000);
  if (kind == 4) Decode<CameraInfo>(bytes, topic.encoding);
  if (kind == 5) Decode<JointState>(bytes, topic.encoding);
  if (kind == 6) Decode<LaserScan>(bytes, topic.encoding);
  if (kind == 7) Decode<TfMessage>(bytes, topic.encoding);
  if (kind == 8) Decode<OdometryMessage>(bytes, topic.encoding);
}

}  // namespace skopos::test
