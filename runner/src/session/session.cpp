#include "skopos/runner/detail/session.hpp"

#include <tbb/global_control.h>
#include <tbb/info.h>

#include <algorithm>
#include <utility>

#include "folder/conclude.hpp"
#include "folder/run_folder.hpp"
#include "hardware/real_rig.hpp"
#include "paint/film.hpp"
#include "report/gallery.hpp"
#include "scoring/truthless_scores.hpp"
#include "session/calibration.hpp"
#include "session/changes.hpp"
#include "session/helm.hpp"
#include "session/live_clock.hpp"
#include "session/pipeline.hpp"
#include "session/run_output.hpp"
#include "session/trace_file.hpp"
#include "skopos/core/detail/earlier_warnings.hpp"
#include "skopos/core/detail/warnings.hpp"
#include "skopos/core/error.hpp"
#include "skopos/core/frame.hpp"
#include "watch/watcher.hpp"

namespace skopos::runner {
namespace {

constexpr std::size_t kMaxKeptWarnings = 100;
constexpr int kStepsPerTraceWrite = 64;

std::optional<Time> FramePeriod(const Devices& devices) {
  if (devices.cameras.empty()) return std::nullopt;
  return FromSeconds(1 / devices.cameras.front().rate_hz);
}

Setup SetupFor(const Scenario& scenario, const Rig& rig, const Devices& devices) {
  Setup setup{devices, scenario.knowledge, Random(scenario.seed, "stages")};
  setup.knowledge.Adopt(rig.givens());
  return setup;
}

// Absent for a camera's samples, which reach the stages as frames.
std::optional<Value> AsValue(const Sample& sample) {
  return std::visit(
      [&](const auto& data) -> std::optional<Value> {
        if constexpr (requires { data.image; }) {
          return std::nullopt;
        } else {
          return Value(data, sample.time, sample.device);
        }
      },
      sample.data);
}

}  // namespace

class Session::Run {
 public:
  Run(Scenario scenario, std::unique_ptr<Rig> rig, SessionOptions options)
      : scenario_(std::move(scenario)),
        options_(std::move(options)),
        record_{.warnings = detail::TakeEarlierWarnings()},
        warnings_([this](std::string_view message) { Keep(message); }),
        threads_(tbb::global_control::max_allowed_parallelism,
                 options_.threads > 0 ? options_.threads : tbb::info::default_concurrency()),
        rig_(std::move(rig)),
        helm_(*rig_),
        calibration_(scenario_.calibration, rig_->devices(), record_.provenance),
        devices_(calibration_.devices()),
        profiler_(FramePeriod(devices_), scenario_.realtime.value_or(1)),
        input_account_(profiler_.Add("input")),
        rig_account_(
            scenario_.replay
                ? input_account_
                : profiler_.Add(scenario_.real == RealDevices::kAll ? "waiting" : "simulation")),
        output_account_(profiler_.Add("output")),
        frames_(devices_),
        pipeline_(scenario_.pipeline, SetupFor(scenario_, *rig_, devices_), profiler_,
                  options_.waits_for_setup),
        film_(options_.video ? std::make_unique<Film>(*options_.video, scenario_.name) : nullptr),
        folder_(StartRunFolder(options_.out, scenario_)),
        output_(folder_, scenario_.pipeline, SubjectsOf(scenario_.knowledge, devices_)),
        gallery_(scenario_.knowledge) {
    scenario_.knowledge.Adopt(rig_->givens());  // So that a recording's own map is drawn.
    if (options_.profile) trace_.emplace(folder_ / "trace.json");
    if (scenario_.realtime) live_.emplace();
    if (rig_->truth() == nullptr) truthless_.emplace(scenario_);
    if (options_.watch || film_) Watch();
  }

  bool Step() {
    bool goes_on = false;
    Guard([&] { goes_on = HandleSample(); });
    return goes_on;
  }

  RunRecord Finish() {
    if (!is_over_ && record_.failure.empty()) record_.ending = RunRecord::Ending::kInterrupted;
    helm_.Close();
    Guard([&] { FinishStages(); });
    if (film_) Attempt([&] { film_->Close(); });
    if (options_.watch) last_snapshot_ = TakeSnapshot();
    output_.Close(rig_->truth());
    if (trace_) trace_->Close();

    record_.timing = Timing();
    record_.provenance.merge(rig_->notes());
    record_.provenance["source"] = scenario_.replay ? scenario_.replay->string() : "simulation";
    if (helm_.was_steered()) record_.provenance["steered"] = "a person drove or stopped a base";
    record_.provenance["command"] = options_.command;
    record_.provenance["threads"] = std::to_string(
        tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism));
    if (truthless_) truthless_->Report(record_.metrics);
    if (rig_->is_live()) {
      RecordLiveRig(*rig_, scenario_, record_);
      // The devices need not wait for the report, but a watcher may want a last snapshot.
      if (!watcher_) rig_.reset();
    }
    Conclude(folder_, scenario_, options_.report ? &gallery_ : nullptr, record_);
    return record_;
  }

  void Set(const std::string& key, const Setting& value) {
    Change(key, value, scenario_, pipeline_);
    record_.provenance["changed " + key] =
        fmt::format("to {} after {:.2f} s", value.ToLine(), ToSeconds(elapsed_));
  }

  Snapshot TakeSnapshot() {
    if (!watcher_) throw std::logic_error("a snapshot needs SessionOptions::watch");
    if (last_snapshot_) return *last_snapshot_;
    if (watcher_->IsJudgementDue()) watcher_->Judge(Timing());
    Snapshot snapshot = watcher_->Take(elapsed_);
    snapshot.progress = progress();
    snapshot.health = rig_->health();
    snapshot.refusal = pipeline_.Refusal();
    return snapshot;
  }

  Helm& helm() { return helm_; }
  const Scenario& scenario() const { return scenario_; }
  const Rig& rig() const { return *rig_; }
  std::int64_t frames() const { return frame_count_; }
  const std::filesystem::path& folder() const { return folder_; }
  Time elapsed() const { return elapsed_; }

  std::optional<double> progress() const {
    if (!rig_) return 1;
    if (!scenario_.duration_s) return rig_->progress();
    return std::max(rig_->progress().value_or(0), ToSeconds(elapsed_) / *scenario_.duration_s);
  }

 private:
  // A failure ends the run, and what ran before it is still scored.
  template <class Work>
  void Guard(Work work) {
    if (record_.failure.empty()) Attempt(work);
  }

  template <class Work>
  void Attempt(Work work) {
    try {
      work();
    } catch (const InputError& error) {
      record_.ending = RunRecord::Ending::kBadInput;
      record_.failure = error.what();
    } catch (const std::exception& error) {
      record_.ending = RunRecord::Ending::kFailed;
      record_.failure = error.what();
    }
  }

  bool HandleSample() {
    std::optional<Sample> sample;
    if (!is_over_) {
      helm_.Update();
      const Profiler::Scope scope(profiler_, rig_account_);
      sample = rig_->Next();
    }
    // A live rig answers at once, so having nothing yet is not its end.
    if (!sample && !is_over_ && rig_->is_live() && rig_->progress().value_or(0) < 1) return true;
    is_over_ = !sample || !Advance(*sample);
    if (is_over_) return false;

    calibration_.Correct(*sample);
    if (live_) CatchUp(std::holds_alternative<LegStart>(sample->data) ? Time::max() : elapsed_);
    if (const auto* leg = std::get_if<LegStart>(&sample->data)) output_.StartLeg(leg->name);
    if (const std::optional<Value> value = AsValue(*sample)) {
      Receive(*value);
    } else {
      for (Frame& frame : Assemble(*sample)) Receive(std::move(frame));
    }
    if (trace_ && ++steps_ % kStepsPerTraceWrite == 0) trace_->Drain();
    return true;
  }

  // Moves the clock to the sample, unless that lies past the run's end. A leg has a new clock.
  bool Advance(const Sample& sample) {
    const bool is_new_clock = !has_started_ || std::holds_alternative<LegStart>(sample.data);
    const Time elapsed = elapsed_ + (is_new_clock ? Time() : sample.time - now_);
    if (scenario_.duration_s && elapsed > FromSeconds(*scenario_.duration_s)) return false;
    has_started_ = true;
    elapsed_ = elapsed;
    now_ = sample.time;
    return true;
  }

  std::vector<Frame> Assemble(const Sample& sample) {
    const Profiler::Scope scope(profiler_, input_account_);
    return frames_.Add(sample);
  }

  void Receive(Frame frame) {
    const Time time = frame.time;
    std::string camera = frame.camera;
    Receive(Value(std::move(frame), time, std::move(camera)));
  }

  void Receive(const Value& input) {
    WriteTruth(input);
    const Time age = (scenario_.real == RealDevices::kAll ? hw::HostNow() : now_) - input.time();
    if (!live_) return Process(input, age);
    live_->Offer({input, age}, elapsed_);
    CatchUp(elapsed_);
  }

  // Does what a live run would have done by now.
  void CatchUp(Time now) {
    while (const auto input = live_->Take(now)) Process(input->value, input->age);
    for (const Command& command : live_->TakeCommands(now)) helm_.Send(command);
  }

  void WriteTruth(const Value& input) {
    if (rig_->truth() == nullptr) return;
    const Profiler::Scope scope(profiler_, output_account_);
    const std::vector<Value> truth = output_.AddTruth(*rig_->truth(), input.time());
    if (options_.report && input.type() == Frame::kTypeName) gallery_.SetTruth(truth);
  }

  void Process(const Value& input, Time age) {
    const Frame* frame = input.As<Frame>();
    if (watcher_) watcher_->BeginStep(input, elapsed_);
    if (truthless_ && frame != nullptr) truthless_->BeginFrame(*frame);
    profiler_.BeginStep(age);
    const Pipeline::Outcome& outcome = pipeline_.Step(input);
    const Time took = profiler_.EndStep(frame != nullptr);
    if (live_) {
      live_->Book(took, outcome.commands);
    } else {
      for (const Command& command : outcome.commands) helm_.Send(command);
    }
    // A recording takes no commands, so a route that has been driven says nothing of its end.
    // Nor does one that gives up because a person has the base.
    is_over_ = is_over_ || (outcome.ends_run && !scenario_.replay && !helm_.is_taken());
    Deliver(outcome.published);
    if (options_.report && frame != nullptr) gallery_.AddFrame(*frame);
    if (watcher_) watcher_->EndStep(input, pipeline_);
    if (frame != nullptr) ++frame_count_;
    if (film_ && film_->IsDue(elapsed_)) {
      const Profiler::Scope scope(profiler_, output_account_);
      film_->Add(watcher_->Take(elapsed_));
    }
  }

  void Deliver(const std::vector<Value>& published) {
    if (published.empty()) return;
    const Profiler::Scope scope(profiler_, output_account_);
    for (const Value& value : published) {
      // A stage that gives up driving a recording has found no fault.
      const Event* event = value.As<Event>();
      if (scenario_.replay && event != nullptr && event->kind == "stopped") continue;
      const bool counts = output_.AddEstimate(calibration_.Uncorrect(value));
      if (options_.report) gallery_.Add(value, counts);
      if (watcher_) watcher_->Add(value, counts);
      if (truthless_ && counts) truthless_->Add(value);
      if (counts && options_.on_event && value.type() == Event::kTypeName) {
        options_.on_event(Stamped<Event>(value));
      }
    }
  }

  void FinishStages() {
    for (Frame& frame : frames_.Finish()) Receive(std::move(frame));
    if (live_) CatchUp(Time::max());
    Deliver(pipeline_.Finish().published);
  }

  void Watch() {
    watcher_ = std::make_unique<Watcher>(scenario_, devices_, rig_->truth());
    for (const std::string& warning : record_.warnings) watcher_->AddWarning(warning);
  }

  Metrics Timing() const {
    return profiler_.Summarise(elapsed_, live_ ? live_->dropped_frames() : 0);
  }

  void Keep(std::string_view warning) {
    if (std::ranges::count(record_.warnings, warning) > 0) return;
    if (record_.warnings.size() >= kMaxKeptWarnings) return;
    record_.warnings.emplace_back(warning);
    if (watcher_) watcher_->AddWarning(warning);
    if (options_.on_warning) options_.on_warning(warning);
  }

  Scenario scenario_;
  SessionOptions options_;
  RunRecord record_;
  std::unique_ptr<Watcher> watcher_;  // Before the warnings, which it hears.
  detail::WarningScope warnings_;
  tbb::global_control threads_;
  std::unique_ptr<Rig> rig_;
  Helm helm_;
  UserCalibration calibration_;
  const Devices& devices_;
  Profiler profiler_;
  Profiler::Account& input_account_;
  Profiler::Account& rig_account_;
  Profiler::Account& output_account_;
  FrameAssembler frames_;
  Pipeline pipeline_;
  std::unique_ptr<Film> film_;
  std::filesystem::path folder_;
  RunOutput output_;
  Gallery gallery_;
  std::optional<TruthlessScores> truthless_;
  std::optional<TraceFile> trace_;
  std::optional<LiveClock> live_;
  std::optional<Snapshot> last_snapshot_;
  bool has_started_ = false;
  bool is_over_ = false;
  Time now_{};
  Time elapsed_{};
  std::int64_t steps_ = 0;
  std::int64_t frame_count_ = 0;
};

Session::Session(Scenario scenario, std::unique_ptr<Rig> rig, SessionOptions options)
    : run_(std::make_unique<Run>(std::move(scenario), std::move(rig), std::move(options))) {}

Session::~Session() = default;

bool Session::Step() { return run_->Step(); }

RunRecord Session::Finish() { return run_->Finish(); }

void Session::Set(const std::string& key, const Setting& value) { run_->Set(key, value); }
void Session::Steer(const Steering& steering) { run_->helm().Steer(steering); }
Snapshot Session::TakeSnapshot() { return run_->TakeSnapshot(); }

const Scenario& Session::scenario() const { return run_->scenario(); }
const Rig& Session::rig() const { return run_->rig(); }
std::int64_t Session::frames() const { return run_->frames(); }
const std::filesystem::path& Session::folder() const { return run_->folder(); }
Time Session::elapsed() const { return run_->elapsed(); }
std::optional<double> Session::progress() const { return run_->progress(); }

}  // namespace skopos::runner
