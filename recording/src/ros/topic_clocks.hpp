#pragma once

#include <map>
#include <optional>

#include "ros/survey.hpp"

namespace skopos::recording::ros {

// Puts the messages of several topics on one clock: that of the first one's stamps.
class TopicClocks {
 public:
  TopicClocks(const Survey& survey, int first_topic, BagLayout::Clock mode);

  // Shifts the topic, with a warning, if its stamps are evidently on another clock.
  void Add(const Survey& survey, int topic);

  Time TimeOf(const Message& message, Time stamp) const;

  // About when a sample of that time was logged.
  Time LogTimeOf(Time time) const { return time + latency_; }

 private:
  BagLayout::Clock mode_;
  Time latency_{};  // From stamp to log.
  Time first_log_time_;
  std::map<int, std::optional<Time>> shifts_;  // Absent for stamps that stand still.
};

}  // namespace skopos::recording::ros
