#include "bags/bag_file.hpp"

#include <fmt/format.h>

#include "skopos/core/error.hpp"

namespace skopos::recording {
namespace {

constexpr std::size_t kMaxTopics = 10'000;
constexpr std::size_t kMaxNameBytes = 1000;

// Names go into messages and reports.
std::string Cleaned(std::string_view name) {
  std::string text(name.substr(0, kMaxNameBytes));
  std::ranges::replace_if(text, [](unsigned char code) { return code < ' ' || code > '~'; }, '?');
  return text;
}

}  // namespace

void Block::Include(int topic, Time time) {
  first = std::min(first, time);
  last = std::max(last, time);
  topic_bits |= TopicBit(topic);
}

int Catalogue::Find(std::string_view name, std::string_view type, std::string_view encoding) {
  Topic topic{(name.starts_with('/') ? "" : "/") + Cleaned(name), Cleaned(type), Cleaned(encoding)};
  if (const std::size_t at = topic.type.find("/msg/"); at != std::string::npos) {
    topic.type.erase(at, 4);
  }
  if (topic.type == "tf/tfMessage") topic.type = "tf2_msgs/TFMessage";
  const auto [entry, is_new] = indices_.try_emplace(
      fmt::format("{}\n{}\n{}", topic.name, topic.type, topic.encoding), topics.size());
  if (is_new) topics.push_back(std::move(topic));
  if (topics.size() > kMaxTopics)
    throw InputError(fmt::format("the limit is {} topics", kMaxTopics));
  return entry->second;
}

void Catalogue::ReportCut(std::string_view file, std::uint64_t whole_bytes) {
  damage.push_back(fmt::format(
      "{} is cut short after byte {}, as by a crash or a full disk; it plays up to there", file,
      whole_bytes));
}

std::optional<Message> ChunkCursor::Next(const TopicSet& wanted) {
  if (next_ == 0) std::ranges::stable_sort(entries_, {}, &Entry::log_time);
  while (next_ < entries_.size()) {
    const Entry& entry = entries_[next_++];
    if (wanted[entry.topic]) return Message{entry.topic, entry.log_time, std::string(entry.data)};
  }
  return std::nullopt;
}

}  // namespace skopos::recording
