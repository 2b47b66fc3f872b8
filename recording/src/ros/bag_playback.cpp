#include "ros/bag_playback.hpp"

#include <fmt/format.h>

#include <utility>

#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"

namespace skopos::recording {
namespace {

constexpr std::size_t kMaxListedTopics = 40;

}  // namespace

BagPlayback::BagPlayback(std::unique_ptr<Bag> bag)
    : bag_(std::move(bag)),
      cursor_(bag_->Read()),
      wanted_(bag_->NoTopics()),
      uses_(wanted_.size()) {
  for (const std::string& warning : bag_->damage()) Warn(warning);
}

void BagPlayback::Want(int topic, std::string use) {
  wanted_[topic] = true;
  Explain(topic, std::move(use));
}

std::optional<Message> BagPlayback::NextMessage() {
  std::optional<Message> message = cursor_->Next(wanted_);
  is_over_ = !message;
  if (message) log_time_ = message->log_time;
  return message;
}

std::optional<double> BagPlayback::progress() const {
  if (is_over_ || log_time_ >= bag_->last_log_time()) return 1;
  return log_time_ <= start_
             ? 0
             : ToSeconds(log_time_ - start_) / ToSeconds(bag_->last_log_time() - start_);
}

std::map<std::string, std::string> BagPlayback::notes() const {
  std::map<std::string, std::string> notes = {{"topics", ListTopics(*bag_)}};
  if (!bag_->damage().empty()) notes["damage"] = detail::Join(bag_->damage(), "; ");
  return notes;
}

Contents BagPlayback::contents() const {
  Contents contents{.kind = bag_->kind(),
                    .duration = std::max(bag_->last_log_time() - start_, Time())};
  for (const Topic& topic : bag_->topics()) {
    contents.streams.push_back(
        {topic.name, topic.type, topic.count, uses_[contents.streams.size()]});
  }
  std::ranges::stable_sort(contents.streams, {}, &Contents::Stream::name);
  return contents;
}

std::string ListTopics(const Bag& bag) {
  std::vector<std::string> entries;
  for (const Topic& topic : bag.topics()) {
    entries.push_back(fmt::format("{} ({}{})", topic.name,
                                  topic.type.substr(topic.type.rfind('/') + 1),
                                  topic.count == 0U ? ", empty" : ""));
  }
  std::ranges::sort(entries);
  if (entries.size() > kMaxListedTopics) {
    entries.resize(kMaxListedTopics);
    entries.emplace_back("and more, which `skopos describe` shows");
  }
  return entries.empty() ? "none" : detail::Join(entries, ", ");
}

}  // namespace skopos::recording
