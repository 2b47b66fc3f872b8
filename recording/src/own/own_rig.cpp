#include "own/own_rig.hpp"

#include <utility>

#include "own/topics.hpp"
#include "own/true_values.hpp"
#include "recent_truth.hpp"
#include "ros/bag_playback.hpp"
#include "ros/images.hpp"
#include "ros/sensor_messages.hpp"
#include "skopos/core/detail/calibration_file.hpp"
#include "skopos/core/detail/camera_file.hpp"
#include "skopos/core/estimates.hpp"
#include "skopos/core/trace.hpp"

namespace skopos::recording::own {
namespace {

using Data = decltype(Sample::data);
using Decoder = Sample (*)(const Topic&, std::string_view);

template <class T>
Sample DecodeSample(const Topic& topic, std::string_view bytes) {
  const Time time = ros::Decode<ros::Header>(bytes, topic.encoding).stamp;
  if constexpr (std::is_same_v<T, ColourSample>) {
    return {time, {}, T{std::make_shared<const ColourImage>(ros::DecodeColour(topic, bytes))}};
  } else if constexpr (std::is_same_v<T, DepthSample>) {
    return {time, {}, T{std::make_shared<const DepthImage>(ros::DecodeDepth(topic, bytes, 1000))}};
  } else if constexpr (std::is_same_v<T, KinectDepthSample>) {
    const auto body = ros::Decode<ros::WithHeader<ros::KinectCodes>>(bytes, topic.encoding).body;
    if (body.codes.size() != std::uint64_t{body.width} * body.height) {
      throw InputError("its size does not match its pixels");
    }
    auto image = ros::NewImage<std::uint16_t>(body.width, body.height);
    std::ranges::copy(body.codes, image.pixels().begin());
    return {time, {}, T{std::make_shared<const KinectCodeImage>(std::move(image))}};
  } else if constexpr (std::is_same_v<T, GyroRate>) {
    return {time, {}, T{ToVector(ros::Decode<ros::Imu>(bytes, topic.encoding).angular_velocity)}};
  } else {
    return {time, {}, ros::Decode<ros::WithHeader<T>>(bytes, topic.encoding).body};
  }
}

template <class... Types>
auto ListDecoders(std::type_identity<std::variant<Types...>> /*data*/) {
  return std::array{
      std::pair<std::string_view, Decoder>(Types::kTypeName, &DecodeSample<Types>)...};
}

int FindTopic(const Bag& bag, std::string_view name) {
  const auto topic = std::ranges::find(bag.topics(), name, &Topic::name);
  return topic == bag.topics().end() ? -1 : static_cast<int>(topic - bag.topics().begin());
}

void CheckIntrinsics(const Intrinsics& camera) {
  const std::array matrix = {camera.fx, 0.0, camera.cx, 0.0, camera.fy, camera.cy, 0.0, 0.0, 1.0};
  detail::MakeIntrinsics(camera.width, camera.height, matrix, "", camera.distortion, "a camera");
}

ros::Setup DecodeSetup(std::string_view bytes, std::string_view encoding) {
  if (const auto version = ros::Decode<std::uint32_t>(bytes, encoding);
      version != ros::kRecordingVersion) {
    throw InputError(fmt::format("the recording has version {}, and this program reads version {}",
                                 version, ros::kRecordingVersion));
  }
  auto setup = ros::Decode<ros::Setup>(bytes, encoding);
  for (const CameraDevice& camera : setup.devices.cameras) {
    const bool has_rate = camera.rate_hz > 1e-6 && camera.rate_hz <= 1e9;
    if (!has_rate) throw InputError("a camera has no rate");
    if (camera.intrinsics) CheckIntrinsics(*camera.intrinsics);
    if (camera.depth_viewpoint) CheckIntrinsics(camera.depth_viewpoint->intrinsics);
  }
  return setup;
}

std::pair<ros::Setup, Time> ReadSetup(const Bag& bag) {
  TopicSet wanted = bag.NoTopics();
  const int topic = FindTopic(bag, kSetupTopic);
  if (const std::uint64_t count = bag.topics()[topic].count.value_or(1); count > 1) {
    throw InputError(fmt::format("{} holds {} recorded runs; name one file", bag.name(), count));
  }
  wanted[topic] = true;
  const std::optional<Message> message = bag.Read()->Next(wanted);
  if (!message) throw InputError(fmt::format("{} ends before its first sample", bag.name()));
  return {Placed([&] { return bag.Place(*message); },
                 [&] { return DecodeSetup(message->data, bag.topics()[message->topic].encoding); }),
          message->log_time};
}

class OwnRig final : public BagPlayback {
 public:
  OwnRig(std::unique_ptr<Bag> source, const Options& options) : BagPlayback(std::move(source)) {
    Time first_log_time{};
    std::tie(setup_, first_log_time) = ReadSetup(bag());
    SetStart(first_log_time);
    if (setup_.map_yaml) {
      ReadOptions(Setting::Parse(*setup_.map_yaml, bag().name()), givens_.map.emplace());
    }
    if (options.has_wheel_calibration || setup_.devices.bases.empty()) {
      setup_.wheel_calibration.reset();
    }
    if (options.camera_calibration && !setup_.devices.cameras.empty()) {
      setup_.devices.cameras[0].intrinsics =
          LoadCameraCalibration(*options.camera_calibration).intrinsics;
    }
    truth_.constants =
        Placed([&] { return bag().name(); }, [&] { return FromMessages(setup_.constants); });
    if (setup_.has_events) truth_.events.emplace();
    FindStreams();
  }

  const Devices& devices() const override { return setup_.devices; }
  Givens givens() const override { return givens_; }
  const Truth* truth() const override { return setup_.has_truth ? &truth_ : nullptr; }

  std::optional<Sample> Next() override {
    SKOPOS_ZONE("read recording");
    if (!ahead_) ReadAhead();
    if (!ahead_) return std::nullopt;
    const Message message = *std::exchange(ahead_, std::nullopt);
    Sample sample = Placed([&] { return bag().Place(message); }, [&] { return Convert(message); });
    if (has_withheld_truth_) ReadAhead();
    return sample;
  }

  // Without legs, no sample is logged before its own time.
  void SkipTo(Time time) override {
    if (has_legs_ || time <= log_time()) return;
    ahead_.reset();
    next_truth_.reset();
    ReadFrom(time);
  }

  Contents contents() const override {
    Contents contents = BagPlayback::contents();
    contents.kind += ", made by Skopos";
    contents.scenario = setup_.scenario;
    return contents;
  }

  std::map<std::string, std::string> notes() const override {
    std::map<std::string, std::string> notes = BagPlayback::notes();
    if (!setup_.devices.cameras.empty()) notes["calibration"] = "the recording's";
    return notes;
  }

 private:
  struct Stream {
    std::string device;
    Decoder decode;
  };

  void FindStreams() {
    for (const auto& [device, ros_name] : RosNames(setup_.devices)) {
      for (const auto& [type, decode] : ListDecoders(std::type_identity<Data>())) {
        const int topic = FindTopic(bag(), SampleTopic(ros_name, type));
        if (topic < 0) continue;
        streams_[topic] = {device, decode};
        Want(topic, fmt::format("{} of {}", type, device));
        has_legs_ = has_legs_ || type == LegStart::kTypeName;
      }
    }
    for (const auto& [name, use] : {std::pair(kTruthTopic, "truth"),
                                    {kEventsTopic, "true events"},
                                    {kWithheldTopic, "truth"},
                                    {kEndingTopic, "the run's end"}}) {
      if (const int topic = FindTopic(bag(), name); topic >= 0) Want(topic, use);
    }
    has_withheld_truth_ = FindTopic(bag(), kWithheldTopic) >= 0;
    Explain(FindTopic(bag(), kSetupTopic), "scenario and calibration");
  }

  // Up to the next sample.
  void ReadAhead() {
    for (ahead_ = NextMessage(); ahead_ && !streams_.contains(ahead_->topic);
         ahead_ = NextMessage()) {
      Placed([&] { return bag().Place(*ahead_); },
             [&] { HandleOther(bag().topics()[ahead_->topic], ahead_->data); });
    }
  }

  Sample Convert(const Message& message) {
    const Stream& stream = streams_.at(message.topic);
    Sample sample = stream.decode(bag().topics()[message.topic], message.data);
    sample.device = stream.device;
    if (setup_.wheel_calibration && sample.device == setup_.devices.bases[0].name) {
      detail::ApplyCalibration(*setup_.wheel_calibration, sample);
    }
    if (std::holds_alternative<LegStart>(sample.data)) truth_.Clear();
    if (next_truth_) truth_.Add(sample.time, *std::exchange(next_truth_, std::nullopt));
    truth_.Trim(sample.time);
    return sample;
  }

  void HandleOther(const Topic& topic, std::string_view bytes) {
    if (topic.name == kEndingTopic) {
      const auto ending = ros::Decode<ros::Ending>(bytes, topic.encoding);
      truth_.constants = FromMessages(ending.constants);
      if (ending.lost_samples == 0) return;
      return Warn(fmt::format("{} lacks {} samples, as writing fell behind when it was recorded",
                              bag().name(), ending.lost_samples));
    }
    if (topic.name == kWithheldTopic) {
      const auto withheld = ros::Decode<ros::WithheldValues>(bytes, topic.encoding);
      return truth_.Withhold(Time(withheld.delivered_ns), FromMessages(withheld.values));
    }
    std::vector<Value> values = FromMessages(
        ros::Decode<ros::WithHeader<ros::TrueValues>>(bytes, topic.encoding).body.values);
    if (topic.name == kTruthTopic) {
      next_truth_ = std::move(values);
    } else if (truth_.events) {
      std::ranges::copy_if(values, std::back_inserter(*truth_.events),
                           [](const Value& value) { return value.type() == Event::kTypeName; });
    }
  }

  ros::Setup setup_;
  Givens givens_;
  std::map<int, Stream> streams_;  // By topic.
  bool has_legs_ = false;
  bool has_withheld_truth_ = false;  // Which follows the sample that it is needed with.
  std::optional<Message> ahead_;
  RecentTruth truth_;
  std::optional<std::vector<Value>> next_truth_;  // That of the sample that follows it.
};

}  // namespace

bool IsOwn(const Bag& bag) { return FindTopic(bag, kSetupTopic) >= 0; }

std::optional<detail::ScenarioRecord> ReadScenario(const Bag& bag) {
  return ReadSetup(bag).first.scenario;
}

std::unique_ptr<Playback> Play(std::unique_ptr<Bag> bag, const Options& options) {
  return std::make_unique<OwnRig>(std::move(bag), options);
}

}  // namespace skopos::recording::own
