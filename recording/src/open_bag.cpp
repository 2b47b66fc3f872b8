#include "open_bag.hpp"

#include <utility>

#include "bags/mcap_format.hpp"
#include "bags/mcap_writer.hpp"
#include "own/own_rig.hpp"
#include "paths.hpp"
#include "ros/foreign_rig.hpp"

namespace skopos::recording {
namespace {

bool NamesAnyTopic(const BagTopics& topics) {
  return WriteOptions(topics).ToLine() != WriteOptions(BagTopics()).ToLine();
}

}  // namespace

bool IsBag(const std::filesystem::path& path) { return !FindBagFiles(path).empty(); }

// To name a topic of one of our own recordings is to read its standard messages instead.
std::unique_ptr<Rig> OpenBag(const std::filesystem::path& path, const Options& options) {
  auto bag = std::make_unique<Bag>(path);
  if (own::IsOwn(*bag) && !NamesAnyTopic(options.bag.topics))
    return own::Play(std::move(bag), options);
  return ros::Play(std::move(bag), options);
}

std::optional<detail::ScenarioRecord> RecordedScenario(const std::filesystem::path& path) {
  try {
    const std::string start = ReadStart(path, 64);
    if (!start.starts_with(mcap::kMagic) || start.find(McapWriter::kLibrary) == std::string::npos) {
      return std::nullopt;
    }
    const Bag bag(path);
    return own::IsOwn(bag) ? own::ReadScenario(bag) : std::nullopt;
  } catch (const std::runtime_error&) {
    return std::nullopt;  // Opening it to play says what is wrong.
  }
}

}  // namespace skopos::recording
