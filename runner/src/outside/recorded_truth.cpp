#include "outside/recorded_truth.hpp"

#include <algorithm>
#include <functional>
#include <set>

#include "outside/result_files.hpp"
#include "session/run_output.hpp"
#include "skopos/core/error.hpp"
#include "skopos/core/estimates.hpp"
#include "skopos/core/frame.hpp"

namespace skopos::runner {
namespace {

using std::chrono::milliseconds;

constexpr milliseconds kSameFrame(20);  // An estimate may bear a frame's colour or depth stamp.
constexpr milliseconds kLag(200);       // A frame is complete this soon after its time.
constexpr milliseconds kDensePeriod(10);
constexpr int kMaxSteps = 100;  // From one frame to the next.

// Chooses the times at which the truth is asked. Errors need it at each estimate's time, with no
// interpolation between far frames; coverage needs it as often where there is no estimate.
class TruthTimes {
 public:
  TruthTimes(std::vector<Time> estimated, int steps_per_frame)
      : estimated_(std::move(estimated)), steps_per_frame_(steps_per_frame) {}

  void AddSample(Time time) { pending_.insert(time); }

  void AddFrame(Time time) {
    for (int step = 1; last_frame_ && step < steps_per_frame_; ++step) {
      pending_.insert(*last_frame_ + (time - *last_frame_) * step / steps_per_frame_);
    }
    pending_.insert(time);
    last_frame_ = time;
  }

  // In order, and each once. No time before `until` may be added afterwards.
  std::vector<Time> Take(Time until) {
    for (; next_ < estimated_.size() && estimated_[next_] <= until; ++next_) {
      const Time time = estimated_[next_];
      if (!pending_.insert(time).second) continue;
      const auto end = pending_.upper_bound(time + kSameFrame);
      const auto replaced =
          std::find_if(pending_.lower_bound(time - kSameFrame), end,
                       [&](Time at) { return !std::ranges::binary_search(estimated_, at); });
      if (replaced != end) pending_.erase(replaced);
    }
    const auto end = pending_.upper_bound(until - kSameFrame);
    std::vector<Time> due(pending_.begin(), end);
    pending_.erase(pending_.begin(), end);
    return due;
  }

  // How far the frames have come; without any, the samples.
  Time Settled(Time latest_sample) const { return last_frame_.value_or(latest_sample) - kLag; }

 private:
  std::vector<Time> estimated_;
  int steps_per_frame_;
  std::size_t next_ = 0;
  std::set<Time> pending_;
  std::optional<Time> last_frame_;
};

int StepsPerFrame(const Devices& devices, Time period) {
  if (devices.cameras.empty() || period <= Time()) return 1;
  const double steps = 1 / (devices.cameras.front().rate_hz * ToSeconds(period));
  return static_cast<int>(std::clamp<double>(std::round(steps), 1, kMaxSteps));
}

void Play(Rig& recording, TruthTimes times, Subjects subjects, const Results& estimate,
          const std::filesystem::path& folder, const std::function<void(const Frame&)>& on_frame) {
  const Truth* truth = recording.truth();
  if (truth == nullptr) throw InputError("this recording holds no truth");
  for (const auto& [name, track] : estimate.parts) {
    if (std::ranges::count(subjects.parts, name) == 0) subjects.parts.push_back(name);
  }
  RunOutput output(folder, {}, subjects);
  FrameAssembler assembler(recording.devices());
  const auto write = [&](Time until) {
    for (const Time time : times.Take(until)) output.AddTruth(*truth, time);
  };
  const auto add_frames = [&](const std::vector<Frame>& frames) {
    for (const Frame& frame : frames) {
      times.AddFrame(frame.time);
      on_frame(frame);
    }
  };

  int legs = 0;
  while (const std::optional<Sample> sample = recording.Next()) {
    if (const auto* leg = std::get_if<LegStart>(&sample->data)) {
      if (++legs > 1) times = TruthTimes({}, 1);
      output.StartLeg(leg->name);
    }
    const bool is_image =
        std::visit([](const auto& data) { return requires { data.image; }; }, sample->data);
    if (is_image) {
      add_frames(assembler.Add(*sample));
    } else {
      times.AddSample(sample->time);
    }
    // A leg's truth is gone once the next has begun, so it cannot wait.
    write(legs > 0 ? sample->time + kSameFrame : times.Settled(sample->time));
  }
  add_frames(assembler.Finish());
  write(Time::max());
  output.Close(truth);
}

}  // namespace

void WriteRecordedTruth(Rig& recording, const Results& estimate, Time clock_offset,
                        const Knowledge& knowledge, const std::filesystem::path& folder,
                        Gallery& gallery) {
  std::set<Time> estimated;
  Time period{};
  for (const auto& [file, path] : PathsByFile(estimate)) {
    if (file.starts_with("legs/")) continue;
    for (const detail::TimedPose& at : path->poses()) estimated.insert(at.time + clock_offset);
    period = std::max(period, path->period());
  }
  const auto show = [&](const Frame& frame) {
    for (const auto& [name, track] : estimate.parts) {
      if (const auto* at = track.path.Nearest(frame.time - clock_offset, kSameFrame)) {
        gallery.Add(Value(PartPose{at->pose}, frame.time, name), true);
      }
    }
    Frame on_our_clock = frame;
    on_our_clock.time -= clock_offset;
    gallery.AddFrame(on_our_clock);
  };
  Play(recording,
       TruthTimes({estimated.begin(), estimated.end()}, StepsPerFrame(recording.devices(), period)),
       SubjectsOf(knowledge, recording.devices()), estimate, folder, show);
}

void WriteDenseTruth(Rig& recording, const Results& estimate, const std::filesystem::path& folder) {
  Play(recording, TruthTimes({}, StepsPerFrame(recording.devices(), kDensePeriod)),
       SubjectsOf({}, recording.devices()), estimate, folder, [](const Frame& /*frame*/) {});
}

}  // namespace skopos::runner
