#include "skopos/runner/detail/export.hpp"

#include <fmt/format.h>

#include <cstdlib>
#include <stdexcept>
#include <system_error>

#include "folder/scratch_folder.hpp"
#include "session/calibration.hpp"
#include "skopos/core/detail/forwarding_rig.hpp"
#include "skopos/core/error.hpp"
#include "skopos/recording/detail/contents.hpp"
#include "skopos/runner/detail/replay.hpp"
#include "skopos/runner/detail/session.hpp"
#include "skopos/runner/detail/shipped.hpp"

namespace skopos::runner {
namespace {

namespace fs = std::filesystem;

// Hands what passes through it to the exporter, as the user's calibration corrects it.
class Tap final : public detail::ForwardingRig {
 public:
  Tap(std::unique_ptr<Rig> rig, const CalibrationFiles& files, detail::Exporter& exporter)
      : ForwardingRig(std::move(rig)),
        calibration_(files, devices(), notes_),
        exporter_(exporter) {}

  std::optional<Sample> Next() override {
    std::optional<Sample> sample = inner().Next();
    if (!sample) return sample;
    Sample corrected = *sample;
    calibration_.Correct(corrected);
    exporter_.Add(corrected);
    ++count_;
    return sample;
  }

  void Send(const Command& command) override {
    inner().Send(command);
    if (!is_closed_) exporter_.AddCommand(command);
  }

  // Returns the number of samples.
  std::int64_t Close() {
    is_closed_ = true;
    exporter_.Close();
    return count_;
  }

 private:
  std::map<std::string, std::string> notes_;
  UserCalibration calibration_;
  detail::Exporter& exporter_;
  std::int64_t count_ = 0;
  bool is_closed_ = false;
};

bool IsNoScenario(const std::string& word) {
  const bool is_other_folder =
      fs::is_directory(word) && !fs::exists(fs::path(word) / "scenario.yaml");
  return NamesRecording(word) ||
         (is_other_folder && std::ranges::count(ShippedScenarios(), word) == 0);
}

std::int64_t RunStages(const Scenario& scenario, std::unique_ptr<Tap> tap,
                       const Export::GoesOn& goes_on) {
  Tap& source = *tap;
  const ScratchFolder scratch;  // The run is made only for its samples.
  Session session(
      scenario, std::move(tap),
      {.out = scratch.path(), .report = false, .on_warning = [](std::string_view words) {
         fmt::print(stderr, "skopos: warning: {}\n", words);
       }});
  bool is_over = false;
  while (!is_over && goes_on(session.progress())) is_over = !session.Step();
  const std::int64_t count = source.Close();
  const RunRecord record = session.Finish();
  if (record.ending == RunRecord::Ending::kBadInput) throw InputError(record.failure);
  if (record.ending == RunRecord::Ending::kFailed) throw std::runtime_error(record.failure);
  return count;
}

}  // namespace

Export::Export(const ScenarioRequest& request, bool with_truth)
    : scenario_(IsNoScenario(request.scenario) ? LoadReplayScenario(request)
                                               : LoadScenario(request)) {
  if (scenario_.replay) scenario_.pipeline.clear();
  if (recording::Options& options = scenario_.recording; scenario_.duration_s) {
    const double end_s = options.start_s.value_or(0) + *scenario_.duration_s;
    options.stop_s = std::min(options.stop_s.value_or(end_s), end_s);
  }
  rig_ = OpenRig(scenario_);
  std::map<std::string, std::string> notes;
  job_ = {.devices = UserCalibration(scenario_.calibration, rig_->devices(), notes).devices(),
          .givens = rig_->givens(),
          .parts = scenario_.knowledge.parts};
  if (!with_truth) return;
  job_.truth = rig_->truth();
  job_.scenario = scenario_.replay
                      ? recording::RecordedScenario(*scenario_.replay)
                      : detail::ScenarioRecord{scenario_.name, scenario_.seed, scenario_.ToYaml()};
}

std::int64_t Export::Run(detail::Exporter& exporter, const GoesOn& goes_on) {
  auto tap = std::make_unique<Tap>(std::move(rig_), scenario_.calibration, exporter);
  if (!job_.devices.bases.empty() && !scenario_.pipeline.empty()) {
    return RunStages(scenario_, std::move(tap), goes_on);
  }
  try {
    while (goes_on(tap->progress()) && tap->Next()) {
    }
  } catch (const InputError&) {
    tap->Close();  // What came before the damage is worth having.
    throw;
  }
  return tap->Close();
}

}  // namespace skopos::runner
