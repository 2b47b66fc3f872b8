#include "own/run_writer.hpp"

#include <stdexcept>

#include "own/standard_topics.hpp"
#include "own/topics.hpp"
#include "own/true_values.hpp"
#include "skopos/core/detail/text.hpp"

namespace skopos::recording::own {
namespace {

ros::Setup MakeSetup(const detail::ExportJob& job, const std::optional<WheelCalibration>& wheels) {
  ros::Setup setup{ros::kRecordingVersion, job.scenario, job.devices, wheels};
  if (job.givens.map) setup.map_yaml = WriteOptions(*job.givens.map).ToYaml();
  if (job.truth == nullptr) return setup;
  setup.has_truth = true;
  setup.has_events = job.truth->Events().has_value();
  setup.constants = ToMessages(job.truth->Constants());
  return setup;
}

void CheckStamp(Time time) {
  using Stamp = ros::Layout<Time>;
  const double seconds = ToSeconds(time);
  if (seconds > Stamp::kEndS - Stamp::kRangeS && seconds < Stamp::kEndS) return;
  throw InputError(fmt::format("cannot record a sample at {} s, which no ROS time stamp holds",
                               detail::FormatTime(time)));
}

}  // namespace

class RunWriter::Topics {
 public:
  Topics(const detail::ExportJob& job, ros::Setup setup, bool overwrite)
      : outlet(job.out, overwrite), standard(outlet, job.devices), setup_(std::move(setup)) {}

  bool has_begun() const { return !setup_; }

  // The first message waits for the first sample, whose time it shares.
  void Begin() {
    if (has_begun()) return;
    outlet.Publish(kSetupTopic, *std::exchange(setup_, std::nullopt), true);
    standard.WriteMounts();
  }

  void WriteValues(std::string_view topic, const std::vector<Value>& values) {
    outlet.Publish(topic, ros::WithHeader<ros::TrueValues>{{outlet.time()}, {ToMessages(values)}});
  }

  template <class T>
  void WriteExact(const Sample& sample, const T& data) {
    const std::string topic = SampleTopic(standard.RosNameOf(sample.device), T::kTypeName);
    if constexpr (std::is_same_v<T, KinectDepthSample>) {
      const KinectCodeImage& image = *data.image;
      outlet.Publish(topic, ros::WithHeader<ros::KinectCodes>{
                                {sample.time},
                                {static_cast<std::uint32_t>(image.height()),
                                 static_cast<std::uint32_t>(image.width()),
                                 {image.pixels().begin(), image.pixels().end()}}});
    } else if constexpr (!requires { data.image; } && !std::is_same_v<T, GyroRate>) {
      outlet.Publish(topic, ros::WithHeader<T>{{sample.time}, data});
    }
  }

  Outlet outlet;
  StandardTopics standard;

 private:
  std::optional<ros::Setup> setup_;
};

RunWriter::RunWriter(const detail::ExportJob& job, const std::optional<WheelCalibration>& wheels,
                     bool overwrite)
    : topics_(std::make_unique<Topics>(job, MakeSetup(job, wheels), overwrite)) {}

RunWriter::~RunWriter() = default;

// The truth comes before its sample, so that a reader has it by then.
void RunWriter::Write(const Sample& sample, const TruthNews& truth) {
  CheckStamp(sample.time);
  topics_->outlet.SetTime(sample.time, std::holds_alternative<LegStart>(sample.data));
  topics_->Begin();
  if (!truth.events.empty()) topics_->WriteValues(kEventsTopic, truth.events);
  if (truth.now) {
    topics_->WriteValues(kTruthTopic, *truth.now);
    topics_->standard.WriteTruth(*truth.now);
  }
  topics_->standard.Write(sample);
  std::visit([&](const auto& data) { topics_->WriteExact(sample, data); }, sample.data);
}

void RunWriter::Write(const Command& command) {
  if (topics_->has_begun()) topics_->standard.Write(command);
}

void RunWriter::Write(const Withheld& truth) {
  topics_->Begin();
  topics_->outlet.Publish(kWithheldTopic,
                          ros::WithheldValues{truth.delivered.count(), ToMessages(truth.values)});
}

void RunWriter::WriteLabels(const Sample& sample, const Labels& labels) {
  topics_->standard.WriteLabels(sample, labels);
}

void RunWriter::Flush() { topics_->outlet.file().Flush(); }

void RunWriter::Close(const std::vector<Value>& last_events, const std::vector<Value>& constants,
                      std::uint64_t lost_samples) {
  topics_->Begin();
  if (!last_events.empty()) topics_->WriteValues(kEventsTopic, last_events);
  topics_->outlet.Publish(kEndingTopic, ros::Ending{lost_samples, ToMessages(constants)});
  topics_->outlet.file().Close();
}

}  // namespace skopos::recording::own
