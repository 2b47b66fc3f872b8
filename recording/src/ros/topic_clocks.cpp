#include "ros/topic_clocks.hpp"

#include <algorithm>

namespace skopos::recording::ros {
namespace {

constexpr Time kSameClock = std::chrono::milliseconds(900);

// Nothing if the stamps were never filled in.
std::optional<Time> Latency(const Glimpse& glimpse) {
  const std::vector<Time>& stamps = glimpse.stamps;
  const bool stand_still =
      stamps.size() > 2 && stamps.front() == stamps.back() &&
      glimpse.log_times.back() - glimpse.log_times.front() > std::chrono::milliseconds(20);
  if (stand_still || stamps.back() == Time()) return std::nullopt;
  Time least = Time::max();
  for (std::size_t i = 0; i < stamps.size(); ++i) {
    least = std::min(least, glimpse.log_times[i] - stamps[i]);
  }
  return least;
}

}  // namespace

TopicClocks::TopicClocks(const Survey& survey, int first_topic, BagLayout::Clock mode)
    : mode_(mode), first_log_time_(survey[first_topic].log_times.front()) {
  if (mode != BagLayout::Clock::kLog) latency_ = Latency(survey[first_topic]).value_or(Time());
}

void TopicClocks::Add(const Survey& survey, int topic) {
  if (mode_ != BagLayout::Clock::kAutomatic) return;
  const std::optional<Time> latency = Latency(survey[topic]);
  if (!latency) {
    shifts_[topic] = std::nullopt;
    return;
  }
  // A simulator's clock drifts from the log's, so topics that start apart may differ that much
  // more.
  const Time apart = std::chrono::abs(survey[topic].log_times.front() - first_log_time_);
  const double shift_s = ToSeconds(*latency) - ToSeconds(latency_);
  if (std::abs(shift_s) < ToSeconds(kSameClock + apart) || std::abs(shift_s) > 4.2e9) return;
  shifts_[topic] = *latency - latency_;
  Warn(
      fmt::format("the stamps of {} are on another clock than the other topics', and are shifted "
                  "by {:.3f} s to match; --set recording.clock=stamp leaves them",
                  survey.topic(topic).name, shift_s));
}

Time TopicClocks::TimeOf(const Message& message, Time stamp) const {
  const auto entry = shifts_.find(message.topic);
  const std::optional<Time> shift = entry != shifts_.end() ? entry->second : Time();
  // A simulator's first stamp may really be zero.
  const Time by_log = message.log_time - latency_;
  const bool is_blank = stamp == Time() && std::chrono::abs(by_log) > kSameClock;
  const Time time = mode_ == BagLayout::Clock::kLog || !shift || is_blank ? by_log : stamp + *shift;
  return std::clamp(time, -LogTime(UINT64_MAX), LogTime(UINT64_MAX));
}

}  // namespace skopos::recording::ros
