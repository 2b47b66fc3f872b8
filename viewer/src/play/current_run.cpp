#include "play/current_run.hpp"

#include <fmt/format.h>

#include "skopos/core/detail/files.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/detail/warnings.hpp"
#include "skopos/recording/detail/contents.hpp"

namespace skopos::viewer {
namespace {

// What an option has become, which for one that was cleared is its default.
Setting ValueNow(const runner::Scenario& scenario, const std::string& key, const Setting& asked) {
  const std::vector<std::string> keys = detail::Split(key, '.');
  const auto stage = std::ranges::find(scenario.pipeline, keys[1], &runner::StageUse::name);
  if (keys[0] != "pipeline" || stage == scenario.pipeline.end()) return asked;
  const Setting values = stage->recipe->options.Write();
  const Setting* value = &values;
  for (std::size_t i = 2; i < keys.size() && value != nullptr; ++i) value = value->Find(keys[i]);
  return value != nullptr ? *value : Setting();
}

std::optional<double> PlannedLength(const runner::Scenario& scenario) {
  if (!scenario.replay) return scenario.duration_s;
  const detail::WarningScope quiet([](std::string_view /*said_again_by_the_run*/) {});
  const recording::Options& options = scenario.recording;
  const double whole_s =
      ToSeconds(recording::OpenWithContents(*scenario.replay, options).contents.duration);
  const double length_s =
      std::min(whole_s, options.stop_s.value_or(whole_s)) - options.start_s.value_or(0);
  return std::min(length_s, scenario.duration_s.value_or(length_s));
}

// All but what the user can change.
RunSheet SheetOf(const runner::Session& session) {
  const runner::Scenario& scenario = session.scenario();
  RunSheet sheet{.name = scenario.name, .description = scenario.description, .seed = scenario.seed};
  if (session.rig().is_live()) sheet.source = RunSheet::Source::kDevices;
  if (scenario.replay) {
    sheet.source = RunSheet::Source::kRecording;
  } else {
    for (const BaseDevice& base : session.rig().devices().bases) sheet.bases.push_back(base.name);
  }
  return sheet;
}

}  // namespace

runner::ScenarioRequest CurrentRun::With(runner::ScenarioRequest request, const Changes& changes) {
  for (const auto& [key, value] : changes) request.sets.push_back(key + "=" + value.ToLine());
  return request;
}

void CurrentRun::Open(const std::string& scenario) {
  runner::ScenarioRequest request = request_;
  request.scenario = scenario;
  runner::Scenario loaded = runner::LoadScenario(request);
  const std::optional<double> length_s = PlannedLength(loaded);
  Finish();
  spare_folder_.reset();
  request_ = std::move(request);
  changes_.clear();
  first_values_.clear();
  status_.length_s = length_s;
  knows_length_ = length_s.has_value();
  ++status_.scenario_number;
  Start(std::move(loaded), 0);
}

void CurrentRun::Restart(std::optional<std::int64_t> seed, double start_s) {
  runner::ScenarioRequest request = request_;
  if (seed) request.seed = seed;
  runner::Scenario loaded = runner::LoadScenario(With(request, changes_));
  if (start_s > 0) {
    loaded.recording.start_s = loaded.recording.start_s.value_or(0) + start_s;
    if (loaded.duration_s) *loaded.duration_s -= start_s;
  }
  Abandon();
  request_ = std::move(request);
  Start(std::move(loaded), start_s);
}

// What real devices saw cannot be had again, so such a run is completed and kept.
void CurrentRun::Abandon() {
  if (!session_) return;
  if (status_.is_live()) return Finish();
  spare_folder_ = session_->folder();
  Adopt(nullptr);
  status_.phase = Status::Phase::kNoRun;
}

void CurrentRun::Start(runner::Scenario scenario, double start_s) {
  runner::SessionOptions options = options_;
  options.watch = true;
  if (spare_folder_) options.out = spare_folder_;
  std::unique_ptr<Rig> rig = open_rig_(scenario);
  Adopt(std::make_unique<runner::Session>(std::move(scenario), std::move(rig), options));
  spare_folder_.reset();
  if (options_.video) options_.video->overwrite = true;  // From here on, it is our own.
  has_camera_ = !session_->rig().devices().cameras.empty();
  status_.phase = Status::Phase::kUnderWay;
  status_.start_s = start_s;
  status_.folder = session_->folder();
  status_.record.reset();
  ++status_.run_number;
  Describe(session_->scenario(), SheetOf(*session_));
  Refresh();
}

void CurrentRun::Adopt(std::unique_ptr<runner::Session> session) {
  const std::lock_guard lock(steering_mutex_);
  session_.swap(session);
  is_live_ = session_ && session_->rig().is_live();
  PassOnSteering();
}

void CurrentRun::Describe(const runner::Scenario& scenario, RunSheet sheet) {
  sheet.parts = scenario.knowledge.parts;
  sheet.has_changes = !changes_.empty();
  sheet.stages.clear();
  for (const runner::StageUse& stage : scenario.pipeline) {
    const Setting values = stage.recipe->options.Write();
    sheet.stages.push_back({stage.name, stage.type.help, stage.type.prepare().options.Describe(),
                            values, first_values_.try_emplace(stage.name, values).first->second});
  }
  status_.sheet = std::make_shared<const RunSheet>(std::move(sheet));
}

void CurrentRun::Refresh() {
  if (!session_) return;
  status_.snapshot = std::make_shared<const runner::Snapshot>(session_->TakeSnapshot());
  const double progress = status_.snapshot->progress.value_or(0);
  const double elapsed_s = ToSeconds(status_.snapshot->elapsed);
  if (!knows_length_ && progress > 0 && elapsed_s > 0) status_.length_s = elapsed_s / progress;
}

void CurrentRun::Step() {
  if (!session_->Step()) Finish();
}

void CurrentRun::Finish() {
  if (!session_) return;
  status_.phase = Status::Phase::kOver;
  try {
    status_.record = session_->Finish();
    Refresh();
  } catch (...) {
    Adopt(nullptr);
    throw;
  }
  if (status_.record->ending == runner::RunRecord::Ending::kComplete && status_.start_s == 0) {
    status_.length_s = status_.time_s();
  }
  Adopt(nullptr);
}

void CurrentRun::Set(const std::string& key, const Setting& value) {
  Changes changes = changes_;
  std::erase_if(changes, [&](const auto& change) { return change.first == key; });
  std::optional<runner::Scenario> next;  // After the end, a change is kept for the next start.
  if (session_) {
    session_->Set(key, value);
  } else {
    runner::ScenarioRequest request = With(request_, changes);
    request.sets.push_back(key + "=" + value.ToLine());
    next = runner::LoadScenario(request);
  }
  const runner::Scenario& scenario = next ? *next : session_->scenario();
  changes.emplace_back(key, ValueNow(scenario, key, value));
  changes_ = std::move(changes);
  Describe(scenario, *status_.sheet);
}

void CurrentRun::Save(const std::filesystem::path& file) const {
  detail::WriteFile(file, runner::LoadScenario(With(request_, changes_)).ToYaml());
}

void CurrentRun::Steer(const runner::Steering& steering) {
  const std::lock_guard lock(steering_mutex_);
  steering_ = steering;
  PassOnSteering();
}

void CurrentRun::HoldIfLive(bool holds) {
  const std::lock_guard lock(steering_mutex_);
  is_held_ = holds;
  PassOnSteering();
}

void CurrentRun::PassOnSteering() {
  if (!session_) return;
  runner::Steering steering = steering_;
  steering.halted = steering.halted || (is_held_ && is_live_);
  session_->Steer(steering);
}

}  // namespace skopos::viewer
