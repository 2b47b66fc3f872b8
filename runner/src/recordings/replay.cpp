#include "skopos/runner/detail/replay.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "session/wiring.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/detail/warnings.hpp"
#include "skopos/core/error.hpp"
#include "skopos/recording/detail/contents.hpp"

namespace skopos::runner {
namespace {

// Without the scenario's file and line, which come before the stage's name.
std::string WithoutPlace(std::string message, const Scenario& scenario) {
  for (const StageUse& stage : scenario.pipeline) {
    const std::string place = stage.given.Where() + ": ";
    if (message.starts_with(place)) return message.substr(place.size());
  }
  return message;
}

}  // namespace

bool NamesRecording(const std::string& word) {
  const std::string extension = detail::ToLower(std::filesystem::path(word).extension().string());
  if (extension == ".mcap" || extension == ".bag" || extension == ".db3") return true;
  return extension != ".yaml" && extension != ".yml" && recording::IsRecording(word);
}

Scenario LoadReplayScenario(ScenarioRequest request) {
  if (request.replay) {
    throw InputError(fmt::format("--replay: {} is a recording already", request.scenario));
  }
  request.replay = std::exchange(request.scenario, "");
  return LoadScenario(request);
}

std::unique_ptr<Rig> OpenReplay(const Scenario& scenario) {
  std::unique_ptr<Rig> rig = recording::Open(*scenario.replay, scenario.recording);
  const std::map<std::string, std::string> notes = rig->notes();
  if (!notes.contains("topics")) return rig;
  const std::string obstacle = FindObstacle(scenario, *rig);
  if (obstacle.empty()) return rig;
  throw InputError(
      fmt::format("{} cannot run on {}: {}\nIts topics: {}. To choose one, add --set "
                  "recording.topics.STREAM=TOPIC",
                  scenario.name, scenario.replay->string(), obstacle, notes.at("topics")));
}

Scenario WithoutRecordedFaults(Scenario scenario) {
  if (!scenario.replay || scenario.faults.empty()) return scenario;
  const auto recorded = recording::RecordedScenario(*scenario.replay);
  if (!recorded) return scenario;
  const Setting document = Setting::Parse(recorded->yaml, scenario.replay->string());
  const Setting* faults = document.Find("faults");
  std::erase_if(scenario.faults, [&](const Fault& fault) {
    const Setting* same = faults != nullptr ? faults->Find(fault.name) : nullptr;
    return same != nullptr && same->ToLine() == WriteOptions(fault).ToLine();
  });
  return scenario;
}

std::string FindObstacle(const Scenario& scenario, const Rig& rig) {
  const detail::WarningScope for_the_run([](std::string_view /*warning*/) {});
  Setup setup{rig.devices(), scenario.knowledge};
  setup.knowledge.Adopt(rig.givens());
  std::string stage_name;
  try {
    CheckWiring(scenario.pipeline, setup.devices);
    if (!scenario.plugins.empty()) return "";  // To make a user's stage may have effects.
    for (const StageUse& stage : scenario.pipeline) {
      stage_name = stage.name + ": ";
      stage.recipe->make(setup);
    }
  } catch (const InputError& error) {
    return stage_name + WithoutPlace(error.what(), scenario);
  }
  return "";
}

}  // namespace skopos::runner
