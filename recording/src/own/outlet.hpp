#pragma once

#include <algorithm>
#include <map>
#include <string>

#include "bags/mcap_writer.hpp"
#include "ros/wire.hpp"

namespace skopos::recording::own {

// Writes messages to their topics. Log times follow the samples' clock, but never go back or stand
// still, so that every tool keeps the messages in the order in which they were written.
class Outlet {
 public:
  Outlet(const std::filesystem::path& file, bool overwrite) : file_(file, overwrite) {}

  // The time of the messages that follow. A new clock carries on where the last one stopped.
  void SetTime(Time time, bool is_new_clock) {
    if (log_time_ < Time()) {
      offset_ = std::max(-time, Time());
    } else if (is_new_clock) {
      offset_ = log_time_ - time;
    }
    time_ = time;
  }

  Time time() const { return time_; }

  template <class T>
  void Publish(std::string_view topic, const T& message, bool is_latched = false) {
    auto channel = channels_.find(topic);
    if (channel == channels_.end()) {
      const std::uint16_t id =
          file_.AddChannel(topic, ros::Layout<T>::kName, ros::SchemaWriter::Of<T>(), is_latched);
      channel = channels_.emplace(topic, id).first;
    }
    log_time_ = std::max(time_ + offset_, log_time_ + Time(1));
    file_.Write(channel->second, log_time_, ros::Encode(message));
  }

  McapWriter& file() { return file_; }

 private:
  McapWriter file_;
  std::map<std::string, std::uint16_t, std::less<>> channels_;
  Time time_{};
  Time offset_{};
  Time log_time_{-1};
};

}  // namespace skopos::recording::own
