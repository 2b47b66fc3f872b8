#pragma once

#include <map>
#include <memory>
#include <string>

#include "bags/bag.hpp"
#include "playback.hpp"

namespace skopos::recording {

// What playing any bag takes: reading the wanted topics in order, and saying what there is.
class BagPlayback : public Playback {
 public:
  explicit BagPlayback(std::unique_ptr<Bag> bag);  // Warns of its damage.

  std::optional<double> progress() const override;
  std::map<std::string, std::string> notes() const override;  // "topics" lists them.
  Contents contents() const override;

 protected:
  const Bag& bag() const { return *bag_; }

  // Before the first message. Each gives the words that `describe` shows beside the topic.
  void Want(int topic, std::string use);
  void Explain(int topic, std::string use) { uses_[topic] = std::move(use); }
  void SetStart(Time log_time) { start_ = log_time_ = log_time; }

  std::optional<Message> NextMessage();
  void ReadFrom(Time log_time) { cursor_ = bag_->Read(log_time); }
  Time log_time() const { return log_time_; }  // Of the last message.

 private:
  std::unique_ptr<Bag> bag_;
  std::unique_ptr<Cursor> cursor_;
  TopicSet wanted_;
  std::vector<std::string> uses_;
  Time start_{};
  Time log_time_{};
  bool is_over_ = false;
};

// Each topic with its type, for a message about one that is missing.
std::string ListTopics(const Bag& bag);

}  // namespace skopos::recording
