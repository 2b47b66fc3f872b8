#include "sweep/findings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "experiments/goals.hpp"
#include "experiments/labels.hpp"
#include "experiments/means_plot.hpp"
#include "scoring/statistics.hpp"
#include "skopos/core/detail/text.hpp"

namespace skopos::runner {
namespace {

using Share = Outcomes::Share;

constexpr std::size_t kMaxNamed = 5;
constexpr std::size_t kMaxLabelBytes = 60;
constexpr std::string_view kFinishing = "running to the end";

std::string InWords(const Expectation& expectation) {
  return fmt::format("{} {}", expectation.metric, expectation.InWords());
}

void Tally(std::optional<double> met, Share& share) {
  if (!met || *met == RunTable::kNotJudged) return;
  ++share.judged;
  if (*met > 0) ++share.met;
}

bool HasMiss(const Share& share) { return share.met < share.judged; }

std::string MetCell(const RunTable& table, const std::string& metric,
                    const std::vector<std::size_t>& rows) {
  Share share;
  for (const auto& [name, judged] : table.judged) {
    if (judged.expectation.metric != metric) continue;
    for (const std::size_t row : rows) Tally(judged.met.At(row), share);
  }
  return share.judged > 0 ? fmt::format("{}/{}", share.met, share.judged) : "";
}

std::string Where(const std::string& key, const Outcomes& outcomes,
                  const std::vector<Share>& shares) {
  const auto at = [&](std::size_t i) {
    return fmt::format("{} ({} of {} runs)", Shorten(outcomes.values[i], kMaxLabelBytes),
                       shares[i].judged - shares[i].met, shares[i].judged);
  };
  // The longest stretch of values at which it always holds.
  std::size_t first = 0;
  std::size_t end = 0;
  std::vector<std::string> misses;
  for (std::size_t i = 0, start = 0; i < shares.size(); ++i) {
    if (HasMiss(shares[i]) && misses.size() < kMaxNamed) misses.push_back(at(i));
    if (HasMiss(shares[i]) || shares[i].judged == 0) start = i + 1;
    if (i + 1 - start > end - first) std::tie(first, end) = std::pair(start, i + 1);
  }
  std::vector<std::string> edges;
  if (first > 0 && HasMiss(shares[first - 1])) edges.push_back(at(first - 1));
  if (end < shares.size() && HasMiss(shares[end])) edges.push_back(at(end));
  if (!outcomes.are_numbers || first == end || edges.empty()) {
    const bool has_more = std::cmp_greater(std::ranges::count_if(shares, HasMiss), kMaxNamed);
    return fmt::format("fails for {} {}{}", key, detail::Join(misses, ", "),
                       has_more ? " and others" : "");
  }
  const std::string upto = end - first > 1 ? " to " + outcomes.values[end - 1] : "";
  return fmt::format("holds for {} {}{}, and begins to fail at {}", key, outcomes.values[first],
                     upto, detail::Join(edges, " and at "));
}

void AddFailures(const RunTable& table, std::vector<std::string>& findings) {
  std::map<std::string, std::int64_t> counts;
  std::vector<const RunTable::Row*> firsts;
  for (const RunTable::Row& row : table.rows) {
    if (!IsComplete(row.status) && ++counts[row.message] == 1) firsts.push_back(&row);
  }
  firsts.resize(std::min(firsts.size(), kMaxNamed));
  for (const RunTable::Row* row : firsts) {
    const std::int64_t others = counts[row->message] - 1;
    findings.push_back(fmt::format("Run {}{}: {}: {}", row->number,
                                   others > 0 ? fmt::format(" and {} more", others) : "",
                                   ToString(row->status), row->message));
  }
}

// Misses at every value of one key are not worth a word if another key tells them apart.
void AddBreakingPoints(const RunTable& table, std::vector<std::string>& findings) {
  std::map<std::string, std::vector<std::string>> telling;
  std::map<std::string, std::string> vague;
  for (const std::size_t key : table.VariedKeys()) {
    const Outcomes outcomes = OutcomesBy(table, key);
    for (const auto& [name, shares] : outcomes.expectations) {
      if (std::ranges::none_of(shares, HasMiss)) continue;
      const std::string finding = name + " " + Where(table.keys[key], outcomes, shares);
      vague.emplace(name, finding);
      if (!std::ranges::all_of(shares, HasMiss)) telling[name].push_back(finding);
    }
  }
  for (const auto& [name, finding] : vague) {
    if (!telling.contains(name)) findings.push_back(finding);
    findings.insert(findings.end(), telling[name].begin(), telling[name].end());
  }
}

}  // namespace

Table SummaryTable(const RunTable& table) {
  const std::vector<std::size_t> varied = table.VariedKeys();
  Table summary{.text_columns = varied.size() + 1};
  for (const std::size_t key : varied)
    summary.header.push_back(KeyLabel(table.keys[key], table.keys));
  summary.header.insert(summary.header.end(),
                        {"Metric", "Runs", "Mean", "95 % interval", "Median", "Min", "Max"});
  if (!table.judged.empty()) summary.header.emplace_back("Met");

  const std::vector<std::vector<std::size_t>> groups = table.RowsBySetting();
  for (const std::string& metric : KeyMetrics(table)) {
    for (std::size_t setting = 0; setting < groups.size(); ++setting) {
      std::vector<double> values = Pick(table.metrics.at(metric), groups[setting]);
      if (values.empty()) continue;
      if (summary.rows.size() == kMaxSummaryRows) return summary;
      const auto [mean, low, high] = FormatEstimate(EstimateMean(values, kUsualConfidence));
      std::ranges::sort(values);
      std::vector<std::string>& row = summary.rows.emplace_back();
      for (const std::size_t key : varied)
        row.push_back(Shorten(table.settings[setting][key], kMaxLabelBytes));
      row.insert(row.end(), {metric, fmt::to_string(values.size()), mean,
                             low.empty() ? "-" : fmt::format("{} to {}", low, high),
                             FormatFigure(Quantile(values, 0.5)), FormatFigure(values.front()),
                             FormatFigure(values.back())});
      if (!table.judged.empty()) row.push_back(MetCell(table, metric, groups[setting]));
    }
  }
  return summary;
}

Outcomes OutcomesBy(const RunTable& table, std::size_t key) {
  Outcomes outcomes{.values = table.ValuesOf(key)};
  outcomes.are_numbers = AsNumbers(outcomes.values).has_value();
  if (outcomes.are_numbers) {
    std::ranges::stable_sort(outcomes.values, {},
                             [](const std::string& value) { return *detail::ParseNumber(value); });
  }
  std::map<std::string, std::size_t> places;
  for (const std::string& value : outcomes.values) places.emplace(value, places.size());
  const auto add = [&](std::string name, const auto& met_in) {
    std::vector<Share> shares(places.size());
    for (std::size_t row = 0; row < table.rows.size(); ++row)
      Tally(met_in(row), shares[places.at(table.settings[table.rows[row].setting][key])]);
    outcomes.expectations.emplace_back(std::move(name), std::move(shares));
  };
  if (!std::ranges::all_of(table.rows, IsComplete, &RunTable::Row::status)) {
    add(std::string(kFinishing),
        [&](std::size_t row) { return IsComplete(table.rows[row].status) ? 1.0 : 0.0; });
  }
  for (const auto& entry : table.judged) {
    add(InWords(entry.second.expectation),
        [&](std::size_t row) { return entry.second.met.At(row); });
  }
  return outcomes;
}

std::vector<std::string> Findings(const RunTable& table) {
  std::vector<std::string> findings;
  AddFailures(table, findings);
  for (const auto& [name, judged] : table.judged) {
    const auto missed = std::ranges::count(judged.met.values, 0.0);
    const auto open = std::ranges::count(judged.met.values, RunTable::kNotJudged);
    if (missed > 0 && table.settings.size() == 1) {
      findings.push_back(fmt::format("{} fails in {} of {} runs", InWords(judged.expectation),
                                     missed, table.rows.size()));
    }
    if (open > 0) {
      findings.push_back(fmt::format("{} could not be judged in {} of {} runs",
                                     InWords(judged.expectation), open, table.rows.size()));
    }
  }
  AddBreakingPoints(table, findings);
  for (const auto& [warning, runs] : table.warnings)
    findings.push_back(
        fmt::format("Warning in {} of {} runs: {}", runs, table.rows.size(), warning));
  return findings;
}

std::string SettingLabel(const RunTable& table, std::size_t setting,
                         const std::vector<std::size_t>& keys) {
  std::vector<std::string> pieces;
  pieces.reserve(keys.size());
  for (const std::size_t key : keys)
    pieces.push_back(
        ValueLabel(KeyLabel(table.keys[key], table.keys), table.settings[setting][key]));
  return detail::Join(pieces, ", ");
}

}  // namespace skopos::runner
