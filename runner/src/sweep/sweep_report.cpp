#include "sweep/sweep_report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "experiments/goals.hpp"
#include "experiments/labels.hpp"
#include "report/html.hpp"
#include "skopos/core/detail/text.hpp"
#include "sweep/findings.hpp"
#include "sweep/lists.hpp"
#include "sweep/trends.hpp"

namespace skopos::runner {
namespace {

constexpr std::size_t kMaxFoldedPlots = 300;
constexpr std::size_t kMaxOutcomeValues = 60;
constexpr std::size_t kWorstUnfinished = 5;
constexpr std::size_t kWorstScored = 10;

std::string Heading(const RunTable& table, const SweepPlan& plan, const SweepTally& tally) {
  std::string_view style = tally.ok == tally.done() ? "verdict open" : "verdict bad";
  const auto was_met = [](const auto& judged) {
    return std::ranges::count(judged.second.met.values, 1.0) > 0;
  };
  if (tally.ok == tally.total && std::ranges::any_of(table.judged, was_met)) style = "verdict good";
  Table design{.text_columns = 2};
  const auto add = [&](const std::string& name, const std::vector<std::string>& values) {
    const std::string list = Shorten(detail::Join(values, "\n"), 2000);
    if (!list.empty())
      design.rows.push_back({name, detail::Join(detail::Split(list, '\n'), " · ")});
  };
  for (std::size_t key = 0; key < table.keys.size(); ++key)
    add(table.keys[key], table.ValuesOf(key));
  add("seeds", {FormatRanges(plan.seeds, "..")});
  add("set in every run", plan.design.sets);
  return fmt::format("<h1>Sweep of {}</h1>\n",
                     html::Escape(Shorten(detail::Join(ShortNames(table.ValuesOf(0)), ", "), 80))) +
         html::Paragraph(style, tally.InWords()) + html::Render(design);
}

std::string ShareCell(const Outcomes::Share& share) {
  if (share.judged == 0) return R"(<td class="figure soft">-</td>)";
  const double missed = 1 - static_cast<double>(share.met) / share.judged;
  const std::string tint = missed > 0 ? fmt::format("213,70,30,{:.2f}", 0.15 + 0.45 * missed)
                                      : std::string("0,158,115,.12");
  return fmt::format(
      R"html(<td style="background:rgba({});text-align:center;padding:4px 12px">{}/{}</td>)html",
      tint, share.met, share.judged);
}

std::string OutcomeGrid(const RunTable& table, std::size_t key) {
  const Outcomes outcomes = OutcomesBy(table, key);
  if (outcomes.expectations.empty() || outcomes.values.size() > kMaxOutcomeValues) return "";
  std::string rows =
      fmt::format("<tr><th>Runs that met it, by {}</th>", html::Escape(table.keys[key]));
  for (const std::string& value :
       IsPathKey(table.keys[key]) ? ShortNames(outcomes.values) : outcomes.values) {
    rows += fmt::format(R"(<th style="text-align:center;padding:4px 12px">{}</th>)",
                        html::Escape(Shorten(value, 120)));
  }
  for (const auto& [name, shares] : outcomes.expectations) {
    rows += fmt::format("</tr>\n<tr><td>{}</td>", html::Escape(name));
    for (const Outcomes::Share& share : shares) rows += ShareCell(share);
  }
  return fmt::format("<div class=scroll><table>\n{}</tr></table></div>\n", rows);
}

std::string Expectations(const RunTable& table) {
  std::string page;
  for (const std::string& finding : Findings(table)) page += html::Paragraph("", finding);
  if (page.empty() && !table.judged.empty())
    page = html::Paragraph("good", "Every run met every expectation.");
  for (const std::size_t key : table.VariedKeys()) page += OutcomeGrid(table, key);
  return page;
}

// The metrics in the order of their worth, apart from those that are the same in every run.
struct MetricLists {
  std::vector<std::string> shown;
  std::vector<std::string> folded;
  Table constant{.header = {"Metric", "Value"}};

  explicit MetricLists(const RunTable& table) : shown(KeyMetrics(table)) {
    for (const char* time : {"timing.pipeline.median_ms", "timing.wall_s"}) {
      if (table.metrics.contains(time) && std::ranges::count(shown, time) == 0)
        shown.emplace_back(time);
    }
    for (const auto& [name, column] : table.metrics) {
      if (std::ranges::count(shown, name) > 0) continue;
      const double last = column.values.back();
      const auto is_like = [&](double value) { return std::isnan(value) || value == last; };
      if (std::ranges::all_of(column.values, is_like)) {
        constant.rows.push_back({name, FormatFigure(last)});
      } else {
        folded.push_back(name);
      }
    }
    std::ranges::stable_partition(
        folded, [](const std::string& name) { return !name.starts_with(RunTable::kTiming); });
  }
};

template <class PlotOf>
std::string Plots(const MetricLists& metrics, PlotOf plot_of) {
  const auto grid = [&](std::span<const std::string> names) {
    std::string cells;
    for (const std::string& name : names) cells += RenderPlot(plot_of(name));
    return html::Grid(cells);
  };
  const std::size_t count = std::min(metrics.folded.size(), kMaxFoldedPlots);
  return grid(metrics.shown) + html::Folded(fmt::format("{} further metrics", count),
                                            grid(std::span(metrics.folded).first(count)));
}

std::string TrendSections(const RunTable& table, const MetricLists& metrics) {
  if (table.rows.empty()) return "";
  if (table.VariedKeys().empty()) {
    return html::Section("By seed", Plots(metrics, [&](const std::string& name) {
                           return PlotBySeed(table, name);
                         }));
  }
  std::string page;
  for (const std::size_t key : table.VariedKeys()) {
    const Trends trends(table, key);
    const std::string note = fmt::format(
        "Means over the seeds, with 95 % confidence intervals.{}",
        trends.averages_others() ? " The other varied keys are averaged within each seed." : "");
    page += html::Section("By " + table.keys[key], html::Paragraph("soft", note) +
                                                       Plots(metrics, [&](const std::string& name) {
                                                         return trends.PlotOf(name);
                                                       }));
  }
  return page;
}

// The metric that runs are ranked by: that of the expectation missed most, or else the first.
std::string LeadingMetric(const RunTable& table) {
  std::string leading;
  std::ptrdiff_t most = 0;
  for (const auto& [name, judged] : table.judged) {
    const std::ptrdiff_t missed = std::ranges::count(judged.met.values, 0.0);
    if (missed > most && table.metrics.contains(judged.expectation.metric))
      std::tie(most, leading) = std::pair(missed, judged.expectation.metric);
  }
  for (const std::string& metric : KeyMetrics(table)) {
    if (leading.empty() && GoalOf(metric, table).IsKnown()) leading = metric;
  }
  return leading;
}

class WorstRuns {
 public:
  explicit WorstRuns(const RunTable& table)
      : table_(table), metric_(LeadingMetric(table)), goal_(GoalOf(metric_, table)) {}

  std::string Render(const SweepPlan& plan) const {
    std::vector<std::size_t> unfinished;
    std::vector<std::tuple<int, double, std::size_t>> scored;  // The worst is least.
    for (std::size_t row = 0; row < table_.rows.size(); ++row) {
      if (IsComplete(table_.rows[row].status)) {
        const double badness = ValueIn(row) ? goal_.Badness(*ValueIn(row)) : HUGE_VAL;
        scored.emplace_back(-static_cast<int>(Misses(row).size()), -badness, row);
      } else if (unfinished.size() < kWorstUnfinished) {
        unfinished.push_back(row);
      }
    }
    std::ranges::sort(scored);
    scored.resize(std::min(scored.size(), kWorstScored));

    std::string entries;
    for (const std::size_t row : unfinished) entries += Entry(row, plan);
    for (const auto& rank : scored) entries += Entry(std::get<2>(rank), plan);
    if (entries.empty()) return "";
    const std::string note = fmt::format(
        "Those that did not finish come first, then those that missed most{}. Paths count from {}.",
        metric_.empty() ? "" : ", by " + metric_, plan.working_folder);
    return html::Paragraph("soft", note) + entries;
  }

 private:
  std::optional<double> ValueIn(std::size_t row, const std::string& metric) const {
    const auto column = table_.metrics.find(metric);
    return column != table_.metrics.end() ? column->second.At(row) : std::nullopt;
  }
  std::optional<double> ValueIn(std::size_t row) const { return ValueIn(row, metric_); }

  std::vector<std::string> Misses(std::size_t row) const {
    std::vector<std::string> misses;
    for (const auto& [name, judged] : table_.judged) {
      if (judged.met.At(row) != 0.0) continue;
      const std::optional<double> value = ValueIn(row, judged.expectation.metric);
      misses.push_back(fmt::format("{} is {} (expected {})", judged.expectation.metric,
                                   value ? FormatFigure(*value) : "absent",
                                   judged.expectation.InWords()));
    }
    return misses;
  }

  std::string Entry(std::size_t place, const SweepPlan& plan) const {
    const RunTable::Row& row = table_.rows[place];
    std::string why = row.message + detail::Join(Misses(place), "; ");
    if (why.empty() && ValueIn(place))
      why = fmt::format("{} is {}", metric_, FormatFigure(*ValueIn(place)));
    return fmt::format(
        "<p><b>Run {}</b> <span class={}>{}</span> {}</p>\n<pre class=command>{}</pre>\n",
        row.number, row.status == RunStatus::kOk ? "good" : "bad", ToString(row.status),
        html::Escape(why), html::Escape(plan.Command(row.number - 1)));
  }

  const RunTable& table_;
  std::string metric_;
  Goal goal_;
};

std::string Summary(const RunTable& table, const MetricLists& metrics) {
  const Table summary = SummaryTable(table);
  const bool is_cut = summary.rows.size() == kMaxSummaryRows;
  return html::RenderUnbroken(summary) +
         html::Paragraph("soft", is_cut ? "The CSV files have the rest." : "") +
         html::Folded("Metrics that are the same in every run", html::Render(metrics.constant));
}

}  // namespace

std::string RenderSweepReport(const RunTable& table, const SweepPlan& plan,
                              const SweepTally& tally) {
  const MetricLists metrics(table);
  std::string body = Heading(table, plan, tally);
  body += html::Section("Expectations", Expectations(table));
  body += TrendSections(table, metrics);
  body += html::Section("Worst runs", WorstRuns(table).Render(plan));
  body += html::Section("Summary", Summary(table, metrics));
  return html::Page("Sweep: " + tally.InWords(), body);
}

}  // namespace skopos::runner
