#include "ros/foreign_rig.hpp"

#include <map>
#include <utility>

#include "bags/input_file.hpp"
#include "ros/bag_playback.hpp"
#include "ros/bag_truth.hpp"
#include "ros/topic_clocks.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/trace.hpp"

namespace skopos::recording::ros {
namespace {

// Messages are logged later than they are stamped, some more than others. Each waits this long for
// those that were stamped before it.
constexpr Time kPatience = std::chrono::seconds(1);
constexpr std::size_t kMaxWaitingBytes = kMaxRecordBytes;

class ForeignRig final : public BagPlayback {
 public:
  ForeignRig(std::unique_ptr<Bag> source, const Options& options) : BagPlayback(std::move(source)) {
    Wiring wiring(bag(), options);
    AddCamera(wiring);
    AddBase(wiring);
    if (wiring.streams.empty()) {
      throw InputError(fmt::format(
          "{} has no images, odometry, wheels, laser or gyro that can be played\nIts topics: {}",
          bag().name(), ListTopics(bag())));
    }
    truth_.emplace(wiring);
    devices_ = wiring.devices;
    notes_ = wiring.notes;
    Connect(wiring);
  }

  const Devices& devices() const override { return devices_; }

  const Truth* truth() const override {
    return truth_->topics().empty() ? nullptr : &truth_->recent();
  }

  std::optional<Sample> Next() override {
    SKOPOS_ZONE("read bag");
    while (true) {
      while (!is_read_ && !IsFirstDue()) is_read_ = !ReadOne();
      if (waiting_.empty()) return std::nullopt;
      const auto entry = waiting_.extract(waiting_.begin());
      waiting_bytes_ -= entry.mapped().data.size();
      truth_->recent().Trim(entry.key());
      if (entry.key() < start_) continue;
      if (std::optional<Sample> sample = Convert(entry.key(), entry.mapped())) return sample;
    }
  }

  // The log's clock may drift from the stamps', so the place is checked before it is trusted.
  void SkipTo(Time time) override {
    start_ = time;
    const Time from = clocks_->LogTimeOf(time) - 2 * kPatience;
    if (from <= log_time()) return;
    TopicSet first_topic = bag().NoTopics();
    first_topic[first_topic_] = true;
    const std::optional<Message> there = bag().Read(from)->Next(first_topic);
    if (!there || TimeOf(*there) > time) return;
    ReadFrom(from);
    waiting_.clear();
    waiting_bytes_ = 0;
  }

  std::map<std::string, std::string> notes() const override {
    std::map<std::string, std::string> notes = BagPlayback::notes();
    notes.insert(notes_.begin(), notes_.end());
    if (late_ > 0) notes["late_messages"] = fmt::format("{}, left out", late_);
    return notes;
  }

 private:
  void Connect(Wiring& wiring) {
    const Survey& survey = wiring.survey;
    for (int topic = 0; topic < std::ssize(bag().topics()); ++topic) {
      Explain(topic, survey[topic].remark);
    }
    first_topic_ = wiring.streams.front().topic;
    clocks_.emplace(survey, first_topic_, wiring.options.bag.clock);
    for (const int topic : truth_->topics()) {
      Want(topic, "truth");
      if (!truth_->is_from_tf()) clocks_->Add(survey, topic);
    }
    Time start = Time::max();
    std::vector<std::string> played;
    for (Stream& stream : wiring.streams) {
      const int topic = stream.topic;
      if (streams_.contains(topic)) {
        throw InputError(fmt::format("{}: {} cannot play as both {} and {}", bag().name(),
                                     survey.topic(topic).name, streams_[topic].use, stream.use));
      }
      Want(topic, stream.use);
      clocks_->Add(survey, topic);
      start = std::min(start, survey[topic].log_times.front());
      played.push_back(fmt::format("{} from {}", stream.use, survey.topic(topic).name));
      streams_[topic] = std::move(stream);
    }
    SetStart(start);
    notes_["played"] = detail::Join(played, ", ");
  }

  bool IsFirstDue() const {
    return !waiting_.empty() && (log_time() - waiting_.begin()->second.log_time >= kPatience ||
                                 waiting_bytes_ > kMaxWaitingBytes);
  }

  Time TimeOf(const Message& message) const {
    return clocks_->TimeOf(message, DecodeFrom<Header>(bag(), message).stamp);
  }

  bool ReadOne() {
    std::optional<Message> message = NextMessage();
    if (!message) return false;
    if (std::ranges::count(truth_->topics(), message->topic) > 0) {
      const auto time_of = [&](Time stamp) { return clocks_->TimeOf(*message, stamp); };
      Placed([&] { return bag().Place(*message); },
             [&] { truth_->Add(bag().topics()[message->topic], message->data, time_of); });
    }
    if (streams_.contains(message->topic)) {
      waiting_bytes_ += message->data.size();
      const Time time = TimeOf(*message);
      waiting_.emplace(time, *std::move(message));
    }
    return true;
  }

  std::optional<Sample> Convert(Time time, const Message& message) {
    if (time < now_) {
      if (late_++ > 0) return std::nullopt;
      Warn(
          fmt::format("{} is stamped {:.3f} s before one that was logged over a second earlier. "
                      "Such messages are left out; --set recording.clock=log keeps them",
                      bag().Place(message), ToSeconds(now_ - time)));
      return std::nullopt;
    }
    const Stream& stream = streams_.at(message.topic);
    auto data =
        Placed([&] { return bag().Place(message); }, [&] { return stream.convert(message.data); });
    if (!data) return std::nullopt;
    now_ = time;
    return Sample{time, stream.device, *std::move(data)};
  }

  Devices devices_;
  std::map<std::string, std::string> notes_;
  std::map<int, Stream> streams_;  // By topic.
  int first_topic_ = 0;
  std::optional<BagTruth> truth_;
  std::optional<TopicClocks> clocks_;

  std::multimap<Time, Message> waiting_;
  std::size_t waiting_bytes_ = 0;
  bool is_read_ = false;
  Time start_ = Time::min();
  Time now_ = Time::min();
  std::int64_t late_ = 0;
};

}  // namespace

std::unique_ptr<Playback> Play(std::unique_ptr<Bag> bag, const Options& options) {
  return std::make_unique<ForeignRig>(std::move(bag), options);
}

}  // namespace skopos::recording::ros
