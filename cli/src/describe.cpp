#include <fmt/format.h>

#include <algorithm>

#include "commands.hpp"
#include "describe_assembly.hpp"
#include "describe_recording.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"
#include "skopos/runner/detail/metric_names.hpp"
#include "skopos/runner/detail/replay.hpp"
#include "skopos/runner/detail/scenario.hpp"
#include "skopos/runner/detail/shipped.hpp"
#include "terminal.hpp"

namespace skopos::cli {
namespace {

std::string Facts(const OptionInfo& option) {
  std::vector<std::string> facts = {option.choices.empty() ? option.type
                                                           : detail::Join(option.choices, " | ")};
  if (!option.unit.empty()) facts.front() += " in " + option.unit;
  if (!option.limits.InWords().empty()) facts.push_back(option.limits.InWords());
  if (option.required) facts.emplace_back("required");
  return detail::Join(facts, ", ");
}

std::string FormatOptions(const std::vector<OptionInfo>& options, int indent, int levels) {
  std::string text;
  for (const OptionInfo& option : options) {
    const bool has_value = option.members.empty() && option.value.kind() != Setting::Kind::kNull;
    text += fmt::format("{0:{1}}{2}:{3}  ({4})\n{0:{1}}    {5}\n", "", indent, option.name,
                        has_value ? " " + option.value.ToLine() : "", Facts(option), option.help);
    if (levels > 1) text += FormatOptions(option.members, indent + 4, levels - 1);
  }
  return text;
}

constexpr int kAllLevels = 100;

std::string DescribeStage(const StageType& type) {
  std::vector<std::string> inputs;
  for (const StageType::Input& input : type.inputs) {
    using Need = StageType::Input::Need;
    std::string& words = inputs.emplace_back(input.type);
    if (input.need == Need::kOptional) words += " (optional)";
    if (input.need == Need::kPrevious) words += " (from a later stage)";
    if (input.type == "frame" && type.needs_colour) words += " with colour";
    if (input.type == "frame" && type.needs_depth)
      words += type.needs_colour ? " and depth" : " with depth";
  }
  const auto or_else = [](const std::string& text, const char* other) {
    return text.empty() ? other : text;
  };
  return fmt::format(
      "Stage {}: {}\n\nTakes:    {}\nProvides: {}\n\nOptions:\n{}", type.name, type.help,
      or_else(detail::Join(inputs, ", "), "nothing"),
      or_else(detail::Join(type.outputs, ", "), "only events, numbers or drawings"),
      or_else(FormatOptions(type.prepare().options.Describe(), 2, kAllLevels), "  none\n"));
}

std::string DescribeScenario(const runner::ScenarioRequest& request) {
  const runner::Scenario scenario = runner::LoadScenario(request);
  std::string text = fmt::format("Scenario {}: {}\nFile: {}\n", scenario.name, scenario.description,
                                 runner::FindScenario(request.scenario).string());
  std::vector<std::string> parts;
  parts.reserve(scenario.knowledge.parts.size());
  for (const Part& part : scenario.knowledge.parts) parts.push_back(part.name);
  if (!parts.empty()) text += fmt::format("Parts: {}\n", detail::Join(parts, ", "));
  text += DescribeAssembly(scenario.knowledge);
  for (const runner::StageUse& stage : scenario.pipeline) {
    text += fmt::format("\nStage {}: {}\n{}", stage.name, stage.type.help,
                        FormatOptions(stage.recipe->options.Describe(), 2, kAllLevels));
  }
  runner::Table expected{.text_columns = 2};
  for (const runner::Expectation& expectation : scenario.expectations) {
    expected.rows.push_back({expectation.metric, expectation.InWords()});
  }
  return expected.rows.empty() ? text
                               : fmt::format("{}\nExpects:\n{}", text, FormatTable(expected));
}

std::string DescribeMetrics() {
  std::string text =
      "{a,b} is either word, and STAT one of median, mean, rmse, p95 and max.\n"
      "Where several stages give one kind of estimate, STAGE.METRIC is that of each.\n\n";
  for (const runner::MetricFamily& family : runner::MetricFamilies()) {
    text += fmt::format("  {}\n      {}\n", family.pattern, family.help);
  }
  return text;
}

// A key of a scenario, such as "world" or "rig.camera".
std::optional<OptionInfo> FindKey(std::vector<OptionInfo> options, const std::string& path) {
  std::optional<OptionInfo> key;
  for (const std::string& step : detail::Split(path, '.')) {
    const auto found = std::ranges::find(options, step, &OptionInfo::name);
    if (found == options.end()) return std::nullopt;
    key = *found;
    options = key->members;
  }
  return key;
}

class DescribeCommand : public Command {
 public:
  void Declare(Arguments& arguments) override {
    arguments.Add("NAME", "", request_.scenario,
                  "A scenario, recording or stage; `keys`, or one such as `rig.camera`; `metrics`");
    arguments.Add("--set", "KEY=VALUE", request_.sets,
                  "As for `run`, such as a recording's topics");
    arguments.Add("--plugin", "LIB", request_.plugins, "Know this plugin's stages too");
  }

  int Run() override {
    const std::string& name = request_.scenario;
    const Registry registry = runner::LoadStages(request_.plugins);
    const std::vector<OptionInfo> keys = DescribeOptions(runner::Scenario());
    std::vector<std::string> known = runner::ShippedScenarios();

    // One word can name several things, as `guidance` does.
    std::vector<std::string> texts;
    if (runner::NamesRecording(name)) {
      texts.push_back(DescribeRecording(request_));
    } else if (std::filesystem::is_regular_file(name) || std::ranges::count(known, name) > 0) {
      texts.push_back(DescribeScenario(request_));
    }
    if (const StageType* type = registry.Find(name)) texts.push_back(DescribeStage(*type));
    if (const std::optional<OptionInfo> key = FindKey(keys, name)) {
      texts.push_back(FormatOptions({*key}, 0, kAllLevels));
    }
    if (name == "keys")
      texts.push_back(FormatOptions(keys, 0, 1) +
                      "\n`skopos describe KEY` shows what is inside one.\n");
    if (name == "metrics") texts.push_back(DescribeMetrics());

    if (texts.empty()) {
      for (const StageType& type : registry.types()) known.push_back(type.name);
      for (const OptionInfo& key : keys) known.push_back(key.name);
      known.insert(known.end(), {"keys", "metrics"});
      throw InputError(fmt::format("there is no file, scenario, stage or key {}; {}",
                                   detail::Quote(name), detail::Suggest(name, known)));
    }
    Print(detail::Join(texts, "\n"));
    return kDone;
  }

 private:
  runner::ScenarioRequest request_;
};

}  // namespace

std::unique_ptr<Command> MakeDescribe() { return std::make_unique<DescribeCommand>(); }

}  // namespace skopos::cli
