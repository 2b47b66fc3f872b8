#include "experiments/goals.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "report/headlines.hpp"
#include "skopos/core/detail/text.hpp"

namespace skopos::runner {
namespace {

using Kind = Goal::Kind;

// The first of these lists that has a word of the measure decides.
constexpr std::pair<std::string_view, Kind> kWords[] = {
    {"deadline calls count expected distance sensor received reappearances", Kind::kUnknown},
    {"auc", Kind::kHigh},
    {"error errors ate rpe add drift missed false wrong lost delay dropped corrupt gaps faults "
     "collisions residual jitter ms wall total memory",
     Kind::kLow},
    {"coverage within found on success iou overlap precision recall accuracy realtime "
     "tracked completed passed",
     Kind::kHigh},
};

bool IsStatistic(std::string_view step) {
  return step == "median" || step == "mean" || step == "rmse" || step == "p95" || step == "max";
}

// An honest covariance gives errors that follow the chi-squared distribution.
Goal ConsistencyGoal(const std::vector<std::string>& steps) {
  if (steps.back() != "mean") return {};
  return {Kind::kNear, std::ranges::count(steps, "camera") > 0 ? 6.0 : 3.0};
}

}  // namespace

double Goal::Badness(double value) const {
  if (kind == Kind::kNear) return std::abs(value - target);
  if (kind == Kind::kUnknown) return 0;
  return kind == Kind::kLow ? value : -value;
}

std::string Goal::InWords() const {
  if (kind == Kind::kNear) return fmt::format("nearer {:g} is better", target);
  if (kind == Kind::kUnknown) return "";
  return kind == Kind::kLow ? "lower is better" : "higher is better";
}

std::optional<Goal> GoalByName(const std::string& metric) {
  const std::vector<std::string> steps = detail::Split(metric, '.');
  const bool has_statistic = steps.size() > 2 && IsStatistic(steps.back());
  const std::string measure = detail::ToLower(steps[steps.size() - (has_statistic ? 2 : 1)]);
  if (measure == "nees") return ConsistencyGoal(steps);
  if (measure == "within_95") return Goal{Kind::kNear, 0.95};

  const std::vector<std::string> words = detail::Split(measure, '_');
  for (const auto& [list, kind] : kWords) {
    const std::vector<std::string> known = detail::Split(list, ' ');
    // The distance that was driven is neutral, and a "distance_error" is not.
    const bool is_error = kind == Kind::kUnknown && std::ranges::count(words, "error") > 0;
    if (!is_error && std::ranges::find_first_of(words, known) != words.end()) return Goal{kind};
  }
  // As in "calibration.error_percent.wheel_separation".
  if (!has_statistic && steps.size() > 2 && steps[steps.size() - 2].starts_with("error_"))
    return Goal{Kind::kLow};
  return std::nullopt;
}

Goal GoalOf(const std::string& metric, const RunTable& table) {
  Goal goal = GoalByName(metric).value_or(Goal());
  for (const auto& [name, judged] : table.judged) {
    const auto& [expected, min, max] = judged.expectation;
    if (expected != metric) continue;
    if (!min || !max) return {max ? Kind::kLow : Kind::kHigh};
    if (!goal.IsKnown()) goal = {Kind::kNear, (*min + *max) / 2};
  }
  return goal;
}

std::vector<std::string> KeyMetrics(const RunTable& table) {
  std::vector<std::string> names;
  const auto add = [&](const std::string& name) {
    if (table.metrics.contains(name) && std::ranges::count(names, name) == 0) names.push_back(name);
  };
  for (const std::string& headline : HeadlineMetrics()) {
    add(headline);
    for (const auto& [name, column] : table.metrics) {
      if (name.ends_with("." + headline)) add(name);
    }
  }
  for (const auto& [name, judged] : table.judged) add(judged.expectation.metric);
  if (!names.empty()) return names;
  for (const auto& [name, column] : table.metrics) {
    if (!name.starts_with(RunTable::kTiming)) names.push_back(name);
  }
  return names;
}

}  // namespace skopos::runner
