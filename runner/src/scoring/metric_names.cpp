#include "skopos/runner/detail/metric_names.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "scoring/scores.hpp"
#include "session/profiler.hpp"
#include "skopos/core/detail/text.hpp"

namespace skopos::runner {
namespace {

using Words = std::vector<std::string>;
using Placeholders = std::map<std::string, Words>;

void Expand(const std::string& pattern, const Placeholders& placeholders, Words& names) {
  const std::size_t open = pattern.find('{');
  if (open != std::string::npos) {
    const std::size_t length = pattern.find('}') + 1 - open;
    for (const std::string& choice : detail::Split(pattern.substr(open + 1, length - 2), ',')) {
      Expand(std::string(pattern).replace(open, length, choice), placeholders, names);
    }
    return;
  }
  // Each step is replaced once, so that a part called PART stays that.
  Words expanded = {""};
  for (const std::string& step : detail::Split(pattern, '.')) {
    const auto found = placeholders.find(step);
    Words longer;
    for (const std::string& word : found != placeholders.end() ? found->second : Words{step}) {
      for (const std::string& start : expanded) {
        longer.push_back(fmt::format("{}{}{}", start, start.empty() ? "" : ".", word));
      }
    }
    expanded = std::move(longer);
  }
  names.insert(names.end(), expanded.begin(), expanded.end());
}

}  // namespace

std::vector<MetricFamily> MetricFamilies() {
  std::vector<MetricFamily> families;
  for (const Scorer& scorer : Scorers()) {
    families.insert(families.end(), scorer.families.begin(), scorer.families.end());
  }
  std::ranges::move(Profiler::Families(), std::back_inserter(families));
  return families;
}

std::string CheckMetricName(const std::string& metric, const Scenario& scenario) {
  const Words steps = detail::Split(metric, '.');
  Placeholders placeholders = {{"STAT", {"median", "mean", "rmse", "p95", "max"}},
                               {"PART", {}},
                               {"STAGE", {}},
                               {"ROBOT", {steps.size() > 1 ? steps[1] : ""}},
                               {"NAME", {}}};
  for (const Part& part : scenario.knowledge.parts) placeholders["PART"].push_back(part.name);
  for (const StageUse& stage : scenario.pipeline) placeholders["STAGE"].push_back(stage.name);
  // A stage names its own numbers as it runs.
  if (steps.size() > 1 && std::ranges::count(placeholders["STAGE"], steps.front()) > 0) return "";

  Words names;
  for (const MetricFamily& family : MetricFamilies()) Expand(family.pattern, placeholders, names);
  if (std::ranges::count(names, metric) > 0) return "";
  return fmt::format("there is no metric {}; {} (`skopos describe metrics` lists them)",
                     detail::Quote(metric), detail::Suggest(metric, names));
}

}  // namespace skopos::runner
