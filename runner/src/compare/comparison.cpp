#include "compare/comparison.hpp"

#include <fmt/format.h>
#include <fnmatch.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "scoring/statistics.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"

namespace skopos::runner {
namespace {

using Cell = Comparison::Cell;
using Metric = Comparison::Metric;
using Runs = Grouping::Runs;

constexpr std::array<std::string_view, 11> kVerdicts = {
    "baseline",   "no runs",   "no baseline", "too few runs", "identical", "within noise",
    "negligible", "different", "better",      "worse",        "missing"};

void PutBaselineFirst(const std::string& name, Grouping& grouping) {
  std::vector<std::string>& methods = grouping.methods;
  const auto place = std::ranges::find(methods, name) - methods.begin();
  if (place == std::ssize(methods)) {
    throw InputError(fmt::format("--baseline: there is no method {}; {}", detail::Quote(name),
                                 detail::Suggest(name, methods)));
  }
  std::rotate(methods.begin(), methods.begin() + place, methods.begin() + place + 1);
  std::rotate(grouping.runs.begin(), grouping.runs.begin() + place,
              grouping.runs.begin() + place + 1);
}

void AddMetric(const std::string& name, std::optional<Goal> goal, const RunTable& table,
               std::vector<Metric>& metrics) {
  auto known = std::ranges::find(metrics, name, &Metric::name);
  if (known == metrics.end()) known = metrics.insert(known, {name, GoalOf(name, table)});
  if (goal) known->goal = *goal;
}

void AddMatches(std::string pattern, const RunTable& table, std::vector<Metric>& metrics) {
  std::optional<Goal> goal;
  if (pattern.ends_with(":lower")) goal = Goal{Goal::Kind::kLow};
  if (pattern.ends_with(":higher")) goal = Goal{Goal::Kind::kHigh};
  if (goal) pattern.resize(pattern.rfind(':'));
  std::vector<std::string> others;
  for (const auto& [name, column] : table.metrics) {
    // Times change with the machine and its load, so they count only when they are asked for.
    const bool is_hidden = name.starts_with(RunTable::kTiming) && !pattern.starts_with("timing");
    if (name == pattern || (!is_hidden && fnmatch(pattern.c_str(), name.c_str(), 0) == 0)) {
      AddMetric(name, goal, table, metrics);
    } else {
      others.push_back(name);
    }
  }
  if (others.size() < table.metrics.size()) return;
  throw InputError(fmt::format("--metric: no run has {}; {}", detail::Quote(pattern),
                               detail::Suggest(pattern, others)));
}

std::vector<Metric> ChooseMetrics(const RunTable& table, const std::vector<std::string>& patterns) {
  std::vector<Metric> metrics;
  for (const std::string& pattern : patterns) AddMatches(pattern, table, metrics);
  const auto has_zero = [&](const char* name) {
    const auto column = table.metrics.find(name);
    return column != table.metrics.end() && std::ranges::count(column->second.values, 0.0) > 0;
  };
  if (patterns.empty()) {
    for (const std::string& name : KeyMetrics(table)) {
      if (name != Grouping::kCompleted && name != Grouping::kPassed)
        AddMetric(name, std::nullopt, table, metrics);
    }
    if (has_zero(Grouping::kPassed)) AddMetric(Grouping::kPassed, std::nullopt, table, metrics);
  }
  // A method must not look good because its worst runs crashed.
  if (has_zero(Grouping::kCompleted) || metrics.empty())
    AddMetric(Grouping::kCompleted, std::nullopt, table, metrics);
  return metrics;
}

std::vector<double> ValuesIn(const RunTable::Column& column, const Runs& runs) {
  std::vector<double> values;
  for (const auto& [seed, row] : runs) {
    if (const std::optional<double> value = column.At(row)) values.push_back(*value);
  }
  return values;
}

// Whether the seed makes no difference at all, as when nothing in a replay is random. Whole numbers
// alone could agree by luck.
bool IsDeterministic(const RunTable& table, const Runs& runs) {
  bool has_fraction = false;
  for (const auto& [name, column] : table.metrics) {
    if (name.starts_with(RunTable::kTiming)) continue;
    const std::vector<double> values = ValuesIn(column, runs);
    if (std::ranges::adjacent_find(values, std::not_equal_to()) != values.end()) return false;
    has_fraction =
        has_fraction || (!values.empty() && values.front() != std::round(values.front()));
  }
  return has_fraction;
}

struct Pairs {
  std::vector<double> before;
  std::vector<double> after;

  Pairs(const RunTable::Column& column, const Runs& baseline, const Runs& runs) {
    for (const auto& [seed, row] : runs) {
      const auto partner = baseline.find(seed);
      if (partner == baseline.end() || !column.At(row) || !column.At(partner->second)) continue;
      before.push_back(*column.At(partner->second));
      after.push_back(*column.At(row));
    }
  }
};

void Measure(std::vector<double> before, std::vector<double> after, double confidence, Cell& cell) {
  const auto test = cell.pairs > 0 ? &TestPaired : &TestUnpaired;
  cell.difference = test(before, after, confidence);
  if (cell.difference->is_without_spread || !CallsForLogarithms(before, after)) return;
  for (std::vector<double>* side : {&before, &after}) {
    for (double& value : *side) value = std::log(value);
  }
  const Difference of_logarithms = test(before, after, confidence);
  cell.difference->p = of_logarithms.p;
  cell.log_change = of_logarithms.estimate.value;
  cell.note = fmt::format("some runs are far off; the geometric mean is {} times the baseline's",
                          FormatFigure(std::exp(*cell.log_change)));
}

// Leaves the verdict kNoise wherever there is a test; Judge may then raise it.
void Test(const RunTable& table, const std::string& metric, const Runs& baseline, const Runs& runs,
          double confidence, Cell& cell) {
  const RunTable::Column& column = table.metrics.at(metric);
  const std::vector<double> before = ValuesIn(column, baseline);
  const std::vector<double> after = ValuesIn(column, runs);
  const Pairs pairs(column, baseline, runs);
  const std::size_t fewer = std::min(before.size(), after.size());
  if (fewer == 0) {
    cell.verdict = after.empty() ? Verdict::kNoRuns : Verdict::kNoBaseline;
    // Only a run that ends has metrics, and only one with expectations can pass.
    const bool is_lost = !runs.empty() && !before.empty() && before.size() == baseline.size();
    if (is_lost && metric != Grouping::kPassed) cell.verdict = Verdict::kMissing;
    return;
  }
  if (fewer == 1) {
    cell.difference = Difference{{Mean(after) - Mean(before)}};
    cell.verdict = before == after && !pairs.after.empty() ? Verdict::kIdentical : Verdict::kTooFew;
  } else {
    const bool is_paired = pairs.after.size() >= 2 && 2 * pairs.after.size() >= fewer;
    if (is_paired) cell.pairs = pairs.after.size();
    Measure(is_paired ? pairs.before : before, is_paired ? pairs.after : after, confidence, cell);
    Difference& difference = *cell.difference;
    const bool is_same = difference.is_without_spread && difference.p == 1;
    cell.verdict = is_same ? Verdict::kIdentical : Verdict::kNoise;
    if (!is_same && difference.is_without_spread && IsDeterministic(table, baseline) &&
        IsDeterministic(table, runs)) {
      difference.p = 0;
      cell.note = "the seed makes no difference here";
    }
  }
  if (metric == Grouping::kCompleted && !pairs.after.empty() &&
      Mean(pairs.after) < Mean(pairs.before)) {
    cell.verdict = Verdict::kWorse;
    cell.note = "fewer runs finish, on the same seeds";
  }
}

void Fill(const Grouping& grouping, double confidence, Metric& metric) {
  const RunTable::Column& column = grouping.table.metrics.at(metric.name);
  for (std::size_t method = 0; method < grouping.methods.size(); ++method) {
    std::vector<Cell>& cells = metric.cells.emplace_back();
    for (std::size_t sequence = 0; sequence < grouping.sequences.size(); ++sequence) {
      const Runs& runs = grouping.runs[method][sequence];
      const std::vector<double> values = ValuesIn(column, runs);
      Cell& cell = cells.emplace_back(Cell{.runs = runs.size(), .values = values.size()});
      if (!values.empty()) {
        const bool is_share =
            metric.name == Grouping::kCompleted || metric.name == Grouping::kPassed;
        cell.mean = is_share ? EstimateShare(static_cast<double>(std::ranges::count(values, 1.0)),
                                             static_cast<double>(values.size()), confidence)
                             : EstimateMean(values, confidence);
        cell.verdict = Verdict::kBaseline;
      }
      if (method > 0)
        Test(grouping.table, metric.name, grouping.runs[0][sequence], runs, confidence, cell);
    }
  }
}

Verdict Judge(const Goal& goal, double before, const Cell& cell, double margin) {
  const double change = cell.difference->estimate.value;
  // Where most runs go one way and the mean the other, it is for a person to say which matters.
  if (cell.log_change && *cell.log_change * change < 0) return Verdict::kDifferent;
  if (std::abs(change) <= margin * std::abs(before)) return Verdict::kNegligible;
  if (!goal.IsKnown()) return Verdict::kDifferent;
  return goal.Badness(before + change) > goal.Badness(before) ? Verdict::kWorse : Verdict::kBetter;
}

void JudgeAll(double margin, Comparison& comparison) {
  struct Tested {
    Cell* cell;
    const Cell* baseline;
    const Goal* goal;
  };
  std::vector<Tested> family;
  std::vector<double> p_values;
  for (Metric& metric : comparison.metrics) {
    for (std::vector<Cell>& cells : metric.cells) {
      for (std::size_t sequence = 0; sequence < cells.size(); ++sequence) {
        if (cells[sequence].verdict != Verdict::kNoise) continue;
        family.push_back({&cells[sequence], &metric.cells.front()[sequence], &metric.goal});
        p_values.push_back(cells[sequence].difference->p);
      }
    }
  }
  comparison.tests = static_cast<int>(family.size());
  p_values = AdjustByHolm(p_values);
  for (std::size_t i = 0; i < family.size(); ++i) {
    const auto [cell, baseline, goal] = family[i];
    cell->adjusted_p = p_values[i];
    if (p_values[i] > comparison.level) continue;
    cell->verdict = Judge(*goal, baseline->mean->value, *cell, margin);
  }
}

}  // namespace

std::string_view ToString(Verdict verdict) {
  return kVerdicts.at(static_cast<std::size_t>(verdict));
}

int Comparison::Count(bool (*is_counted)(Verdict)) const {
  int count = 0;
  ForEachCell([&](const Metric&, const std::string&, const std::string&, const Cell& cell) {
    if (is_counted(cell.verdict)) ++count;
  });
  return count;
}

Comparison Weigh(Grouping grouping, const CompareRequest& request) {
  if (request.level < 1e-6 || request.level > 0.5)
    throw InputError("--level must be from 0.000001 to 0.5, as in --level 0.01");
  if (request.margin_percent < 0) throw InputError("--margin cannot be negative");
  if (request.baseline) PutBaselineFirst(*request.baseline, grouping);
  Comparison comparison{.methods = grouping.methods,
                        .sequences = grouping.sequences,
                        .metrics = ChooseMetrics(grouping.table, request.metrics),
                        .level = request.level};
  for (Metric& metric : comparison.metrics) Fill(grouping, 1 - request.level, metric);
  JudgeAll(request.margin_percent / 100, comparison);
  return comparison;
}

}  // namespace skopos::runner
