#include "skopos/runner/detail/summary.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "report/headlines.hpp"

namespace skopos::runner {
namespace {

constexpr std::array kHeadlines = {"parts.position_error_mm.median",
                                   "parts.rotation_error_deg.median",
                                   "parts.add_s_mm.median",
                                   "parts.coverage",
                                   "no_truth.depth_residual_mm.median",
                                   "no_truth.jitter_at_rest_mm.median",
                                   "no_truth.tracked_share",
                                   "camera.ate_m.rmse",
                                   "camera.coverage",
                                   "robot.position_error_m.rmse",
                                   "robot.ate_m.rmse",
                                   "robot.end_error_percent",
                                   "robot.nees.mean",
                                   "robot.coverage",
                                   "legs.end_error_m.max",
                                   "calibration.max_error_percent",
                                   "events.connected.delay_s.median"};

std::string Cell(const Metrics& metrics, const std::string& name) {
  const auto found = metrics.find(name);
  return found != metrics.end() ? FormatFigure(found->second) : "-";
}

// What comes before `ending` in each name that ends so.
std::vector<std::string> Beginnings(const Metrics& metrics, std::string_view ending) {
  std::vector<std::string> beginnings;
  for (const auto& [name, value] : metrics) {
    if (name.ends_with(ending)) beginnings.push_back(name.substr(0, name.size() - ending.size()));
  }
  return beginnings;
}

}  // namespace

std::vector<std::string> HeadlineMetrics() { return {kHeadlines.begin(), kHeadlines.end()}; }

Table ExpectationTable(const RunRecord& record) {
  Table table{.header = {"Expectation", "Limit", "Result", "Value"}, .text_columns = 3};
  for (const Judgement& judgement : record.expectations) {
    table.rows.push_back({judgement.expectation.metric, judgement.expectation.InWords(),
                          ToString(judgement.status),
                          judgement.value ? FormatFigure(*judgement.value) : judgement.note});
  }
  return table;
}

Table HeadlineTable(const RunRecord& record) {
  std::vector<std::string> rivals;
  for (const char* headline : kHeadlines) {
    for (const std::string& stage : Beginnings(record.metrics, fmt::format(".{}", headline))) {
      if (std::ranges::count(rivals, stage) == 0) rivals.push_back(stage);
    }
  }
  std::ranges::sort(rivals);

  Table table{.header = {"Metric", "Value"}};
  table.header.insert(table.header.end(), rivals.begin(), rivals.end());
  for (const char* headline : kHeadlines) {
    std::vector<std::string> row = {headline, Cell(record.metrics, headline)};
    for (const std::string& stage : rivals)
      row.push_back(Cell(record.metrics, stage + "." + headline));
    if (std::count(row.begin(), row.end(), "-") + 1 < std::ssize(row))
      table.rows.push_back(std::move(row));
  }
  if (record.metrics.contains("events.connected.delay_s.median")) {
    table.rows.push_back(
        {"events.connected.coverage", Cell(record.metrics, "events.connected.coverage")});
  }
  return table;
}

Table TimingTable(const RunRecord& record) {
  std::vector<std::string> accounts = Beginnings(record.timing, ".calls");
  const auto rank = [&](const std::string& account) {  // The costliest stage comes first.
    const int group =
        account.starts_with("stages.") ? 0 : 1 + static_cast<int>(account != "pipeline");
    return std::pair(group, -record.timing.at(account + ".total_s"));
  };
  std::ranges::sort(accounts, {}, rank);

  Table table{.header = {"Time in ms", "Calls", "Median", "95 %", "99 %", "Worst", "Late",
                         "Latency", "Peak MB"}};
  for (const std::string& account : accounts) {
    std::vector<std::string>& row = table.rows.emplace_back();
    row.push_back(account.starts_with("stages.") ? account.substr(account.find('.') + 1)
                                                 : "(" + account + ")");
    for (const char* figure : {"calls", "median_ms", "p95_ms", "p99_ms", "max_ms",
                               "missed_deadlines", "latency.median_ms", "memory_mb"}) {
      row.push_back(Cell(record.timing, account + "." + figure));
    }
  }
  return table;
}

std::string TimingSummary(const RunRecord& record) {
  const Metrics& timing = record.timing;
  if (!timing.contains("wall_s")) return "";
  std::string summary =
      fmt::format("{} s of sensor time took {} s ({} times real time), with a peak of {} MB.",
                  Cell(timing, "sensor_s"), Cell(timing, "wall_s"), Cell(timing, "realtime_factor"),
                  Cell(timing, "peak_memory_mb"));
  if (Cell(timing, "dropped_frames") != "0") {
    summary += fmt::format(" {} frames were dropped.", Cell(timing, "dropped_frames"));
  }
  return summary;
}

}  // namespace skopos::runner
