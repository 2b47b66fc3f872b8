#include "compare/tables.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "compare/markup.hpp"
#include "experiments/csv_writer.hpp"
#include "experiments/labels.hpp"
#include "experiments/means_plot.hpp"
#include "report/html.hpp"
#include "skopos/core/detail/text.hpp"

namespace skopos::runner {
namespace {

using Cell = Comparison::Cell;
using Metric = Comparison::Metric;

constexpr std::size_t kMaxLabelBytes = 48;

bool IsMoreThanNoise(Verdict verdict) { return verdict >= Verdict::kNegligible; }

std::string Counted(int count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string WithInterval(const Estimate& estimate) {
  const auto [value, low, high] = FormatEstimate(estimate);
  return low.empty() ? value : fmt::format("{} [{}, {}]", value, low, high);
}

// The runs that lack a metric are often the worst, so a mean never hides that there are some.
std::string Lacking(const Cell& cell) {
  return cell.values < cell.runs ? fmt::format(" ({} of {} runs)", cell.values, cell.runs) : "";
}

std::string PlainCell(const Cell& cell) {
  std::string text = (cell.mean ? WithInterval(*cell.mean) : "-") + Lacking(cell);
  if (IsMoreThanNoise(cell.verdict)) text += fmt::format(" ({})", ToString(cell.verdict));
  return text;
}

bool IsBest(const Metric& metric, std::size_t method, std::size_t sequence) {
  const std::optional<Estimate>& own = metric.cells[method][sequence].mean;
  if (!own) return false;
  bool beats_one = false;
  for (const std::vector<Cell>& cells : metric.cells) {
    if (!cells[sequence].mean) continue;
    const double lead =
        metric.goal.Badness(cells[sequence].mean->value) - metric.goal.Badness(own->value);
    if (lead < 0) return false;
    beats_one = beats_one || lead > 0;
  }
  return beats_one;
}

std::string LatexNumber(const std::string& number) {
  const std::size_t e = number.find('e');
  if (e == std::string::npos) return number;
  return fmt::format(R"({}\cdot10^{{{}}})", number.substr(0, e),
                     detail::ParseInteger(number.substr(e + 1)).value_or(0));
}

std::string LatexCell(const Cell& cell, bool is_best) {
  if (!cell.mean) return "--" + Lacking(cell);
  const auto [value, low, high] = FormatEstimate(*cell.mean);
  std::string text =
      is_best ? fmt::format(R"(\mathbf{{{}}})", LatexNumber(value)) : LatexNumber(value);
  if (cell.verdict == Verdict::kBetter) text += "{}^{+}";
  if (cell.verdict == Verdict::kWorse) text += "{}^{-}";
  if (cell.verdict == Verdict::kDifferent) text += "{}^{*}";
  if (!low.empty())
    text += fmt::format(R"(\;{{\scriptstyle[{},\,{}]}})", LatexNumber(low), LatexNumber(high));
  return fmt::format("${}${}", text, Lacking(cell));
}

// The cells of a method-by-sequence table, with the header first.
template <class Escape, class Format>
std::vector<std::vector<std::string>> Rows(const Comparison& comparison, const Metric& metric,
                                           Escape escape, Format format) {
  std::vector<std::vector<std::string>> rows = {{"Method"}};
  for (const std::string& sequence : comparison.sequences) rows.front().push_back(escape(sequence));
  for (std::size_t method = 0; method < comparison.methods.size(); ++method) {
    rows.push_back({escape(comparison.methods[method])});
    for (std::size_t sequence = 0; sequence < comparison.sequences.size(); ++sequence)
      rows.back().push_back(
          format(metric.cells[method][sequence], IsBest(metric, method, sequence)));
  }
  return rows;
}

std::string TestInWords(const Cell& cell) {
  if (!cell.adjusted_p) return "";
  return (cell.pairs > 0 ? Counted(static_cast<int>(cell.pairs), "pair") : "unpaired") +
         (cell.log_change ? ", logs" : "");
}

std::string FormatChance(std::optional<double> p) {
  if (!p) return "";
  return *p < 1e-4 ? "<0.0001" : fmt::format("{:.2g}", *p);
}

std::string Explain(const Metric& metric, const Cell& cell) {
  std::vector<std::string> facts = {std::string(ToString(cell.verdict)), cell.note};
  if (cell.mean) facts.push_back("mean " + WithInterval(*cell.mean) + Lacking(cell));
  if (cell.difference) facts.push_back("difference " + WithInterval(cell.difference->estimate));
  if (cell.adjusted_p) facts.push_back("adjusted p " + FormatChance(cell.adjusted_p));
  facts.insert(facts.end(), {TestInWords(cell), metric.goal.InWords()});
  std::erase(facts, "");
  return detail::Join(facts, "; ");
}

}  // namespace

std::string VerdictLine(const Comparison& comparison) {
  if (comparison.methods.size() == 1) return "There is one method, and nothing to test it against";
  const int judged = comparison.Count(&IsJudged);
  if (judged == 0) {
    return "Nothing could be tested: that takes two seeds or more of each method on one sequence";
  }
  std::vector<std::string> counts;
  const auto add = [&](int count, std::string_view noun) {
    if (count > 0) counts.push_back(Counted(count, noun));
  };
  add(comparison.Count(&IsRegression), "regression");
  add(comparison.Count([](Verdict verdict) { return verdict == Verdict::kBetter; }), "improvement");
  add(comparison.Count([](Verdict verdict) { return verdict == Verdict::kDifferent; }),
      "other difference");
  add(comparison.Count([](Verdict verdict) { return verdict == Verdict::kNegligible; }),
      "negligible difference");
  return fmt::format("{} in {} with {}, at the {:g} % level",
                     counts.empty() ? "No difference beyond noise" : detail::Join(counts, ", "),
                     Counted(judged, "comparison"),
                     Shorten(comparison.methods.front(), kMaxLabelBytes), 100 * comparison.level);
}

std::string MethodNote(const Comparison& comparison) {
  std::size_t fewest = SIZE_MAX;
  std::size_t most = 0;
  bool has_logs = false;
  comparison.ForEachCell([&](const Metric&, const auto&, const auto&, const Cell& cell) {
    if (cell.runs > 0) fewest = std::min(fewest, cell.runs);
    most = std::max(most, cell.runs);
    has_logs = has_logs || cell.log_change;
  });
  std::string note =
      fmt::format("Means over {}{}, with {:g} % confidence intervals.",
                  fewest < most ? fmt::format("{} to ", fewest) : "",
                  Counted(static_cast<int>(most), "seed"), 100 * (1 - comparison.level));
  if (comparison.tests == 0) return note;
  return fmt::format(
      "{} Differences from the first method are judged by t-tests, paired where seeds are "
      "shared{}, "
      "at the {:g} % level after Holm's correction for {}.",
      note, has_logs ? " and of logarithms where some runs are far off" : "",
      100 * comparison.level, Counted(comparison.tests, "test"));
}

std::string TitleOf(const Metric& metric) {
  return metric.goal.IsKnown() ? fmt::format("{} ({})", metric.name, metric.goal.InWords())
                               : metric.name;
}

Table MethodTable(const Comparison& comparison, const Metric& metric) {
  const auto rows = Rows(comparison, metric, std::identity(),
                         [](const Cell& cell, bool /*is_best*/) { return PlainCell(cell); });
  return {rows.front(), {rows.begin() + 1, rows.end()}, rows.front().size()};
}

void SaveMethodTables(const Comparison& comparison, const std::filesystem::path& csv_file) {
  CsvWriter csv(csv_file);
  csv.Text("metric").Text("method");
  for (const std::string& sequence : comparison.sequences)
    csv.Texts({sequence + " mean", sequence + " low", sequence + " high", sequence + " runs"});
  csv.EndRow();
  for (const Metric& metric : comparison.metrics) {
    for (std::size_t method = 0; method < comparison.methods.size(); ++method) {
      csv.Text(metric.name).Text(comparison.methods[method]);
      for (const Cell& cell : metric.cells[method]) {
        csv.Interval(cell.mean).Integer(static_cast<std::int64_t>(cell.values));
      }
      csv.EndRow();
    }
  }
  csv.Close();
}

std::string ToMarkdown(const Comparison& comparison) {
  const auto format = [](const Cell& cell, bool is_best) {
    return is_best ? "**" + PlainCell(cell) + "**" : PlainCell(cell);
  };
  std::string text = fmt::format("{}.\n\n{} The best mean is bold.\n",
                                 EscapeMarkdown(VerdictLine(comparison)), MethodNote(comparison));
  for (const Metric& metric : comparison.metrics) {
    auto rows = Rows(comparison, metric, &EscapeMarkdown, format);
    rows.insert(rows.begin() + 1, std::vector<std::string>(rows.front().size(), "---"));
    text += fmt::format("\n### {}\n\n", EscapeMarkdown(TitleOf(metric)));
    for (const auto& row : rows) text += fmt::format("| {} |\n", detail::Join(row, " | "));
  }
  return text;
}

std::string ToLatex(const Comparison& comparison) {
  std::string text = R"(% Written by skopos compare. The rules look best with \usepackage{booktabs}.
\providecommand{\toprule}{\hline}
\providecommand{\midrule}{\hline}
\providecommand{\bottomrule}{\hline}
)";
  const std::string_view marks =
      comparison.tests > 0 ? " Marks: $^{+}$~better, $^{-}$~worse, $^{*}$~different." : "";
  for (const Metric& metric : comparison.metrics) {
    text += fmt::format(
        "\n\\begin{{table}}\n\\centering\n\\caption{{{}. {} The best mean is bold.{}}}\n"
        "\\begin{{tabular}}{{l{}}}\n\\toprule\n",
        EscapeLatex(TitleOf(metric)), EscapeLatex(MethodNote(comparison)), marks,
        std::string(comparison.sequences.size(), 'c'));
    std::string_view rule = "\\midrule\n";
    for (const auto& row : Rows(comparison, metric, &EscapeLatex, &LatexCell))
      text += fmt::format("{} \\\\\n{}", detail::Join(row, " & "), std::exchange(rule, ""));
    text += "\\bottomrule\n\\end{tabular}\n\\end{table}\n";
  }
  return text;
}

Table DifferenceTable(const Comparison& comparison) {
  const auto fitted = [](const std::vector<std::string>& names) {
    const std::vector<std::string> labels = FitLabels(names, kMaxLabelBytes);
    std::map<std::string, std::string> by_name;
    for (std::size_t i = 0; i < names.size(); ++i) by_name[names[i]] = labels[i];
    return by_name;
  };
  const std::map<std::string, std::string> methods = fitted(comparison.methods);
  const std::map<std::string, std::string> sequences = fitted(comparison.sequences);
  Table table{.header = {"Metric", "Sequence", "Method", "Verdict", "Mean", "Difference",
                         "Adjusted p", "Test"},
              .text_columns = 8};
  comparison.ForEachCell([&](const Metric& metric, const std::string& method,
                             const std::string& sequence, const Cell& cell) {
    if (cell.verdict == Verdict::kNoRuns && cell.runs == 0) return;
    const bool shows_difference = cell.difference && cell.verdict != Verdict::kIdentical;
    table.rows.push_back({metric.name, sequences.at(sequence), methods.at(method),
                          std::string(ToString(cell.verdict)),
                          (cell.mean ? WithInterval(*cell.mean) : "-") + Lacking(cell),
                          shows_difference ? WithInterval(cell.difference->estimate) : "",
                          FormatChance(cell.adjusted_p), TestInWords(cell)});
  });
  if (comparison.sequences.size() == 1) {
    table.header.erase(table.header.begin() + 1);
    for (std::vector<std::string>& row : table.rows) row.erase(row.begin() + 1);
  }
  return table;
}

void SaveDifferences(const Comparison& comparison, const std::filesystem::path& csv_file) {
  CsvWriter csv(csv_file);
  csv.Texts({"metric", "sequence", "method", "baseline", "difference", "low", "high", "pairs", "p",
             "adjusted_p", "verdict", "note"});
  csv.EndRow();
  comparison.ForEachCell([&](const Metric& metric, const std::string& method,
                             const std::string& sequence, const Cell& cell) {
    if (method == comparison.methods.front()) return;
    csv.Texts({metric.name, sequence, method, comparison.methods.front()});
    csv.Interval(cell.difference ? std::optional(cell.difference->estimate) : std::nullopt);
    csv.Integer(static_cast<std::int64_t>(cell.pairs));
    csv.Number(cell.adjusted_p ? std::optional(cell.difference->p) : std::nullopt);
    csv.Number(cell.adjusted_p).Text(ToString(cell.verdict)).Text(cell.note).EndRow();
  });
  csv.Close();
}

std::string ToJunit(const Comparison& comparison) {
  std::string cases;
  int count = 0;
  comparison.ForEachCell([&](const Metric& metric, const std::string& method,
                             const std::string& sequence, const Cell& cell) {
    if (method == comparison.methods.front()) return;
    ++count;
    const std::string words = html::Escape(Explain(metric, cell));
    std::string result = fmt::format("<system-out>{}</system-out>", words);
    if (!IsJudged(cell.verdict)) result = fmt::format(R"(<skipped message="{}"/>)", words);
    if (IsRegression(cell.verdict))
      result = fmt::format(R"(<failure type="regression" message="{0}">{0}</failure>)", words);
    cases += fmt::format("    <testcase classname=\"{}\" name=\"{} on {}\">{}</testcase>\n",
                         html::Escape(method), html::Escape(metric.name), html::Escape(sequence),
                         result);
  });
  return fmt::format(R"(<?xml version="1.0" encoding="UTF-8"?>
<testsuites tests="{0}" failures="{1}" errors="0">
  <testsuite name="skopos compare with {3}" tests="{0}" failures="{1}" errors="0" skipped="{2}">
{4}  </testsuite>
</testsuites>
)",
                     count, comparison.Count(&IsRegression), count - comparison.Count(&IsJudged),
                     html::Escape(comparison.methods.front()), cases);
}

}  // namespace skopos::runner
