#include "faults/faulty_rig.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <map>
#include <utility>

#include "faults/images.hpp"
#include "faults/sensors.hpp"
#include "skopos/core/detail/forwarding_rig.hpp"
#include "skopos/core/detail/forwarding_truth.hpp"
#include "skopos/core/random.hpp"

namespace skopos::runner {
namespace {

using Kind = Fault::Kind;

std::string_view TypeOf(const Sample& sample) {
  return std::visit([](const auto& data) { return data.kTypeName; }, sample.data);
}

bool Befalls(const Fault& fault, const std::string& device, std::string_view type) {
  return fault.device.value_or(device) == device && SensorGives(fault.sensor, type);
}

void CheckSensor(const Fault& fault, const Devices& devices) {
  bool is_there = false;
  for (const CameraDevice& camera : devices.cameras) {
    is_there = is_there ||
               (camera.has_colour && Befalls(fault, camera.name, ColourSample::kTypeName)) ||
               (camera.has_depth && Befalls(fault, camera.name, DepthSample::kTypeName));
  }
  for (const BaseDevice& base : devices.bases) {
    for (const std::string& type : base.samples)
      is_there = is_there || Befalls(fault, base.name, type);
  }
  if (is_there) return;
  fault.given.Near("sensor").Fail(
      fmt::format("this rig has no sensor '{}'{}; choose another with 'sensor:'", fault.sensor,
                  fault.device ? fmt::format(" on a device called '{}'", *fault.device) : ""));
}

// The inner rig's truth, which forgets, and what it said at each sample that was withheld.
class FaultyTruth final : public detail::ForwardingTruth {
 public:
  explicit FaultyTruth(const Rig& rig) : rig_(rig) {}

  void Withhold(Time time, Time period) {
    if (rig_.truth() != nullptr) withheld_.push_back({time, period, At(time)});
  }

  void BeginLeg() {
    withheld_.clear();
    last_.reset();
  }

  // Where another sensor's samples stand in, the truth is dense enough without these.
  std::vector<Value> Take(Time delivered) const override {
    std::vector<Value> values;
    for (; !withheld_.empty() && withheld_.front().time <= delivered; withheld_.pop_front()) {
      const Withheld& next = withheld_.front();
      if (next.time == delivered || (last_ && next.time - *last_ <= next.period * 3 / 4)) continue;
      values.insert(values.end(), next.values.begin(), next.values.end());
      last_ = next.time;
    }
    last_ = delivered;
    return values;
  }

 private:
  struct Withheld {
    Time time;
    Time period;  // Of its sensor.
    std::vector<Value> values;
  };

  const Truth& source() const override { return *rig_.truth(); }

  const Rig& rig_;
  mutable std::deque<Withheld> withheld_;
  mutable std::optional<Time> last_;
};

class FaultyRig final : public detail::ForwardingRig {
 public:
  FaultyRig(std::unique_ptr<Rig> rig, const Scenario& scenario)
      : ForwardingRig(std::move(rig)),
        faults_(scenario.faults),
        duration_(scenario.duration_s ? FromSeconds(*scenario.duration_s) : Time::max()),
        random_(scenario.seed, "faults"),
        truth_(inner()) {}

  const Truth* truth() const override { return inner().truth() != nullptr ? &truth_ : nullptr; }
  std::optional<double> progress() const override { return IsOver() ? 1 : inner().progress(); }

  std::map<std::string, std::string> notes() const override {
    std::map<std::string, std::string> notes = inner().notes();
    for (const Fault& fault : faults_) {
      const auto count = befallen_.find(fault.name);
      notes["fault " + fault.name] =
          fmt::format("befell {} samples", count != befallen_.end() ? count->second : 0);
    }
    return notes;
  }

  std::optional<Sample> Next() override {
    while (!IsOneDue()) {
      std::optional<Sample> sample = IsOver() ? std::nullopt : inner().Next();
      if (!sample) return std::nullopt;
      Admit(*std::move(sample));
      if (is_live() && !IsOneDue()) return std::nullopt;  // A live rig answers at once.
    }
    return std::move(waiting_.extract(waiting_.begin()).mapped());
  }

 private:
  struct Stream {
    std::uint64_t count = 0;
    std::optional<Time> taken;    // When its latest sample was,
    std::optional<Time> delayed;  // and when the latest that was late arrives.
  };

  // With every sensor dead, no sample would tell the run that its time is up.
  bool IsOver() const { return elapsed_ > duration_; }

  bool IsOneDue() const { return !waiting_.empty() && waiting_.begin()->first <= *now_; }

  void Admit(Sample sample) {
    const bool starts_leg = std::holds_alternative<LegStart>(sample.data);
    if (now_ && !starts_leg) elapsed_ += sample.time - *now_;
    now_ = sample.time;
    if (starts_leg) {
      waiting_.clear();
      truth_.BeginLeg();
      for (auto& [name, stream] : streams_) stream = {stream.count};
    }

    Stream& stream = streams_[{sample.device, TypeOf(sample)}];
    const Time period =
        sample.time - std::exchange(stream.taken, sample.time).value_or(sample.time);
    const std::optional<Time> delay = Afflict(stream.count++, sample);
    if (!delay) {
      if (TimesSteps(sample) && !IsOver()) truth_.Withhold(sample.time, period);
      return;
    }
    // A sample does not overtake those before it, or an encoder would seem to run backwards.
    sample.time += *delay;
    if (stream.delayed && sample.time <= *stream.delayed)
      sample.time = *stream.delayed + std::chrono::microseconds(1);
    if (sample.time > *now_) stream.delayed = sample.time;
    const Time arrival = sample.time;
    waiting_.emplace(arrival, std::move(sample));
  }

  // Returns how late the sample is, or nothing if it is lost.
  std::optional<Time> Afflict(std::uint64_t index, Sample& sample) {
    const std::string_view type = TypeOf(sample);
    Time delay{};
    for (const Fault& fault : faults_) {
      if (!fault.IsActive(ToSeconds(elapsed_)) || !Befalls(fault, sample.device, type)) continue;
      // The colour and the depth of one frame share their luck.
      const double luck = random_.Stream(fault.name)
                              .Stream(sample.device)
                              .Stream(SensorGives("camera", type) ? "camera" : type)
                              .At(index)
                              .Uniform();
      if (fault.kind == Kind::kDrop && luck >= *fault.share) continue;
      ++befallen_[fault.name];
      if (fault.kind == Kind::kDrop || fault.kind == Kind::kDead) return std::nullopt;
      if (fault.kind == Kind::kCover) Cover(fault.share.value_or(1), sample);
      if (fault.kind == Kind::kLight) Relight(*fault.brightness, sample);
      if (fault.kind == Kind::kLatency)
        delay += FromSeconds(*fault.delay_s + luck * fault.jitter_s.value_or(0));
    }
    return delay;
  }

  // A frame has the time of its depth, if its camera has any.
  bool TimesSteps(const Sample& sample) const {
    if (!std::holds_alternative<ColourSample>(sample.data)) return true;
    const CameraDevice* camera = devices().FindCamera(sample.device);
    return camera != nullptr && !camera->has_depth;
  }

  std::vector<Fault> faults_;
  Time duration_;
  Random random_;
  FaultyTruth truth_;
  std::map<std::pair<std::string, std::string_view>, Stream> streams_;
  std::multimap<Time, Sample> waiting_;
  std::map<std::string, std::int64_t> befallen_;
  std::optional<Time> now_;  // Of the inner rig's latest sample.
  Time elapsed_{};
};

}  // namespace

std::unique_ptr<Rig> AddFaults(std::unique_ptr<Rig> rig, const Scenario& scenario) {
  if (scenario.faults.empty()) return rig;
  for (const Fault& fault : scenario.faults) CheckSensor(fault, rig->devices());
  return std::make_unique<FaultyRig>(std::move(rig), scenario);
}

std::vector<Value> TakeWithheldTruth(const Truth& truth, Time delivered) {
  const auto* faulty = dynamic_cast<const detail::WithholdingTruth*>(&truth);
  return faulty != nullptr ? faulty->Take(delivered) : std::vector<Value>();
}

}  // namespace skopos::runner
