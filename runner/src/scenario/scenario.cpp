#include "skopos/runner/detail/scenario.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "scenario/document.hpp"
#include "scenario/ranges.hpp"
#include "skopos/core/detail/lesson_file.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"
#include "skopos/recording/detail/contents.hpp"
#include "skopos/runner/detail/metric_names.hpp"
#include "skopos/runner/detail/shipped.hpp"

namespace skopos::runner {
namespace {

constexpr double kMaxDurationS = 1e7;
constexpr std::size_t kMaxStages = 200;

const std::vector<OptionInfo>& Sections() {
  static const std::vector<OptionInfo> kSections = DescribeOptions(Scenario());
  return kSections;
}

void ApplyFlags(const ScenarioRequest& request, Setting& document) {
  std::vector<std::string> sections;
  for (const OptionInfo& option : Sections()) sections.push_back(option.name);
  for (const std::string& assignment : request.sets) ApplyOverride(assignment, sections, document);

  const auto from_flag = [](std::string_view flag, const Setting& value) {
    return value.PlacedAt(Setting::Parse("", fmt::format("--{}", flag)));
  };
  const auto set = [&](std::string_view key, const Setting& value) {
    document.Set(key, from_flag(key, value));
  };
  if (request.seed) set("seed", Setting::Integer(*request.seed));
  if (request.duration_s) set("duration", Setting::Number(*request.duration_s));
  if (request.realtime) set("realtime", Setting::Number(*request.realtime));
  if (request.replay) {
    set("replay", Setting::Text(*request.replay));
    // The length of a simulated scene says nothing about a recording's.
    const bool is_set = std::ranges::any_of(request.sets, [](const std::string& assignment) {
      return assignment.starts_with("duration=");
    });
    if (!request.duration_s && !is_set) document.Erase("duration");
  }
  if (request.plugins.empty()) return;
  // A flag replaces the scenario's plugin of the same file name: another build of it.
  Setting plugins = Setting::List();
  const Setting listed = document.Find("plugins") != nullptr ? document.Near("plugins") : Setting();
  for (const Setting& entry : listed.AsList()) {
    const auto is_rebuilt = [&](const std::filesystem::path& plugin) {
      return plugin.filename() == entry.AsPath().filename();
    };
    if (std::ranges::none_of(request.plugins, is_rebuilt)) plugins.Append(entry);
  }
  for (const std::filesystem::path& plugin : request.plugins) {
    plugins.Append(from_flag("plugin", Setting::Text(plugin)));
  }
  document.Set("plugins", std::move(plugins));
}

// A replay repeats the recorded run only with that run's seed.
void AdoptRecordedSeed(Setting& document) {
  const Setting* replay = document.Find("replay");
  if (replay == nullptr || replay->kind() != Setting::Kind::kScalar) return;
  if (document.Find("seed") != nullptr) return;
  const auto recorded = recording::RecordedScenario(replay->AsPath());
  if (recorded) document.Set("seed", Setting::Integer(recorded->seed));
}

StageUse ReadStage(const Setting& entry, const Registry& registry) {
  const std::string name = StageName(entry);
  const bool is_bare = entry.kind() == Setting::Kind::kScalar;
  if (!is_bare && entry.Find("use") == nullptr) entry.Fail("the key 'use' is missing");
  const Setting& use = entry.Near("use");
  const StageType* type = registry.Find(use.AsText());
  if (type == nullptr) {
    std::vector<std::string> known;
    for (const StageType& candidate : registry.types()) known.push_back(candidate.name);
    use.Fail(fmt::format("there is no stage {}; {}", detail::Quote(use.AsText()),
                         detail::Suggest(use.AsText(), known)));
  }
  detail::CheckName(name, entry.Near("name"));

  Setting options = is_bare ? Setting::Map().PlacedAt(entry) : entry;
  options.Erase("use");
  options.Erase("name");
  auto recipe = std::make_shared<const StageRecipe>(type->prepare());
  recipe->options.Read(options);
  return {name, *type, std::move(recipe), entry};
}

void ReadPipeline(const Setting& given, Scenario& scenario) {
  if (given.AsList().size() > kMaxStages)
    given.Fail(fmt::format("the limit is {} stages", kMaxStages));
  const Registry registry = LoadStages(scenario.plugins);
  for (const Setting& entry : given.AsList()) {
    StageUse stage = ReadStage(entry, registry);
    if (std::ranges::count(scenario.pipeline, stage.name, &StageUse::name) > 0) {
      entry.Fail(fmt::format("two stages are called '{}'; give one a 'name:'", stage.name));
    }
    scenario.pipeline.push_back(std::move(stage));
  }
}

void ReadExpectations(const Setting& given, Scenario& scenario) {
  for (const std::string& metric : given.AsMap().keys()) {
    const std::string problem = CheckMetricName(metric, scenario);
    if (!problem.empty()) given.Near(metric).Fail(problem);
    scenario.expectations.push_back({.metric = metric});
    ReadOptions(given.Near(metric), scenario.expectations.back());
  }
}

Setting WriteStage(const StageUse& stage) {
  Setting entry = Setting::Map();
  entry.Set("use", Setting::Text(stage.type.name));
  if (stage.name != stage.type.name) entry.Set("name", Setting::Text(stage.name));
  const Setting options = stage.recipe->options.Write();
  for (const std::string& key : options.keys()) entry.Set(key, options.Near(key));
  return entry;
}

}  // namespace

void CalibrationFiles::Declare(OptionSet& options) {
  options.Add("camera", camera, "Intrinsics, from `skopos calibrate-camera`, ROS or OpenCV");
  options.Add("wheels", wheels, "The calibration.yaml that a calibration run wrote");
}

void ScoringOptions::Declare(OptionSet& options) {
  options
      .Add("event_tolerance", event_tolerance_s,
           "An event this near its true time is on time; an earlier one is false")
      .Unit("s")
      .Positive(3600);
}

void Scenario::Declare(OptionSet& options) {
  options.Add("version", version, "Of the scenario format").Range(1, kScenarioVersion);
  options.Add("description", description, "One line, for `skopos list` and the report");
  options.Add("seed", seed, "Decides everything that is random").AtLeast(0);
  options.Add("duration", duration_s, "Ends the run this long after its first sample")
      .Unit("s")
      .Positive(kMaxDurationS);
  options.Add("replay", replay, "A recording to run on, instead of the simulator");
  options
      .Add("realtime", realtime,
           "Drops frames as a live camera would on a computer this many times slower")
      .Positive(1e4);
  knowledge.Declare(options);
  scene.Declare(options);
  options.Add("hardware", hardware, "How to reach real devices under --hw, and their limits");
  options.Add("recording", recording, "How to read a recording");
  options.AddNamed("faults", faults, "What goes wrong with the sensors, and when");
  options.Add("calibration", calibration,
              "Files that beat what a device or recording says of itself");
  options.Add("plugins", plugins, "Shared libraries and Python files with further stages");
  options.Add("pipeline", pipeline_setting_,
              "The stages in order, each `use: STAGE`, its options and perhaps a `name`");
  options.Add("scoring", scoring, "How estimates are compared with the truth");
  options.Add("expect", expect_setting_, "Limits on metrics, each `METRIC: {min: A, max: B}`");
}

std::string Scenario::ToYaml() const {
  Setting document = WriteOptions(*this);
  Setting stages = Setting::List();
  for (const StageUse& stage : pipeline) stages.Append(WriteStage(stage));
  document.Set("pipeline", std::move(stages));
  return document.ToYaml();
}

Scenario LoadScenario(const ScenarioRequest& request) {
  const std::filesystem::path file = request.scenario.empty() ? "" : FindScenario(request.scenario);
  Setting document = file.empty() ? Setting::Map() : LoadDocument(file);
  ApplyFlags(request, document);
  AdoptRecordedSeed(document);

  Scenario scenario;
  const Setting* seed = document.Find("seed");
  const Random random(seed != nullptr ? seed->AsInteger() : scenario.seed, "scenario");
  for (const std::string_view section : {"world", "rig", "faults"}) {
    const OptionInfo& option = *std::ranges::find(Sections(), section, &OptionInfo::name);
    if (Setting* setting = document.Find(section))
      DrawRanges(random.Stream(section), option, *setting);
  }
  ReadOptions(document, scenario);
  detail::DealLesson(random.Stream("lesson"), scenario.knowledge);
  scenario.name = file.stem();
  scenario.real = request.real;
  if (request.port) scenario.hardware.base.port = request.port;
  scenario.recording.camera_calibration = scenario.calibration.camera;
  scenario.recording.has_wheel_calibration = scenario.calibration.wheels.has_value();
  if (const Setting* pipeline = document.Find("pipeline")) ReadPipeline(*pipeline, scenario);
  if (const Setting* expect = document.Find("expect")) ReadExpectations(*expect, scenario);
  return scenario;
}

std::string ReadDescription(const std::filesystem::path& scenario_file) {
  const Setting document = LoadDocument(scenario_file);
  const Setting* description = document.Find("description");
  return description != nullptr ? description->AsText() : "";
}

}  // namespace skopos::runner
