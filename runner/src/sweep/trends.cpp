#include "sweep/trends.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <tuple>

#include "experiments/goals.hpp"
#include "experiments/labels.hpp"
#include "scoring/statistics.hpp"
#include "sweep/findings.hpp"

namespace skopos::runner {
namespace {

constexpr std::size_t kMaxSeries = 6;
constexpr std::size_t kMaxSeedsShown = 100;

std::vector<double> LimitsOn(const std::string& metric, const RunTable& table) {
  std::set<double> limits;
  for (const auto& [name, judged] : table.judged) {
    const auto& [expected, min, max] = judged.expectation;
    if (expected == metric && min) limits.insert(*min);
    if (expected == metric && max) limits.insert(*max);
  }
  return {limits.begin(), limits.end()};
}

}  // namespace

Trends::Trends(const RunTable& table, std::size_t key)
    : table_(table), blank_{.place_label = table.keys[key], .places = table.ValuesOf(key)} {
  std::map<std::string, std::size_t> places;
  for (const std::string& value : blank_.places) places.emplace(value, places.size());
  if (IsPathKey(table.keys[key])) blank_.places = ShortNames(blank_.places);
  std::vector<std::size_t> others = table.VariedKeys();
  std::erase(others, key);
  averages_others_ = table.settings.size() > kMaxSeries * places.size();
  if (averages_others_) others.clear();

  std::map<std::string, std::size_t> series;
  std::map<std::tuple<std::size_t, std::size_t, std::int64_t>, std::size_t> units;
  for (const RunTable::Row& row : table.rows) {
    const auto [line, is_new] =
        series.emplace(SettingLabel(table, row.setting, others), series.size());
    if (is_new) blank_.series.push_back({line->first});
    const Unit unit{line->second, places.at(table.settings[row.setting][key])};
    const auto known = units.emplace(std::tuple(unit.series, unit.place, row.seed), units.size());
    if (known.second) units_.push_back(unit);
    unit_of_.push_back(known.first->second);
  }
}

Plot Trends::PlotOf(const std::string& metric) const {
  const RunTable::Column& column = table_.metrics.at(metric);
  std::vector<double> sums(units_.size());
  std::vector<int> counts(units_.size());
  for (std::size_t row = 0; row < unit_of_.size(); ++row) {
    if (const std::optional<double> value = column.At(row)) {
      sums[unit_of_[row]] += *value;
      ++counts[unit_of_[row]];
    }
  }
  const std::size_t places = blank_.places.size();
  std::vector<std::vector<double>> samples(blank_.series.size() * places);
  for (std::size_t i = 0; i < units_.size(); ++i) {
    if (counts[i] > 0)
      samples[units_[i].series * places + units_[i].place].push_back(sums[i] / counts[i]);
  }

  Means means = blank_;
  means.title = metric;
  means.value_label = GoalOf(metric, table_).InWords();
  means.limits = LimitsOn(metric, table_);
  for (std::size_t i = 0; i < samples.size(); ++i) {
    std::optional<Estimate>& mean = means.series[i / places].at.emplace_back();
    if (!samples[i].empty()) mean = EstimateMean(samples[i], kUsualConfidence);
  }
  return PlotMeans(means);
}

Plot PlotBySeed(const RunTable& table, const std::string& metric) {
  Means means{.title = metric,
              .place_label = "seed",
              .value_label = GoalOf(metric, table).InWords(),
              .series = {{}},
              .limits = LimitsOn(metric, table)};
  const RunTable::Column& column = table.metrics.at(metric);
  const auto add = [&](std::int64_t place, std::optional<double> value) {
    means.places.push_back(std::to_string(place));
    means.series.front().at.push_back(value ? std::optional(Estimate{*value}) : std::nullopt);
  };
  if (table.rows.size() > kMaxSeedsShown) {
    std::vector<double> values = column.values;
    std::erase_if(values, [](double value) { return std::isnan(value); });
    std::ranges::sort(values);
    means.place_label = "percentile of the runs";
    for (int percent = 0; percent <= 100; ++percent)
      add(percent, Quantile(values, percent / 100.0));
    return PlotMeans(means);
  }
  for (std::size_t row = 0; row < table.rows.size(); ++row)
    add(table.rows[row].seed, column.At(row));
  Plot plot = PlotMeans(means);
  // One seed does not lead to the next.
  std::erase_if(plot.series,
                [](const Plot::Series& series) { return series.style == Plot::Style::kLine; });
  return plot;
}

}  // namespace skopos::runner
