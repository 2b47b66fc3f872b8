#include "skopos/runner/detail/compare.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <set>

#include "compare/tables.hpp"
#include "experiments/labels.hpp"
#include "experiments/means_plot.hpp"
#include "folder/run_folder.hpp"
#include "report/html.hpp"
#include "skopos/core/detail/files.hpp"
#include "skopos/core/error.hpp"

namespace skopos::runner {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kMaxReportRows = 2000;
constexpr std::size_t kMaxSeries = 7;  // As many as there are colours.

fs::path StartFolder(const std::optional<fs::path>& out) {
  fs::path folder = out ? *out : MakeNumberedFolder("compare");
  if (MakeFolder(folder) || fs::is_empty(folder)) return folder;
  if (!fs::exists(folder / "differences.csv") || !fs::exists(folder / "tables.csv")) {
    throw InputError(
        fmt::format("{} holds files that are not a comparison's; give --out a new or empty folder",
                    folder.string()));
  }
  fs::remove(folder / "junit.xml");
  std::error_code none;
  for (const fs::path& plot : fs::directory_iterator(folder / "plots", none)) {
    if (plot.extension() == ".svg") fs::remove(plot);
  }
  return folder;
}

void RefuseToOverwrite(const fs::path& junit) {
  if (!fs::exists(junit)) return;
  const std::string text = detail::ReadBytes(junit, 256 * detail::kMegabyte);
  if (text.empty() || text.find("<testsuite") != std::string::npos) return;
  throw InputError(
      fmt::format("--junit: {} is there already, and is no JUnit file", junit.string()));
}

// A row for each sequence with a colour for each method, unless the other way round fits better.
Plot PlotOf(const Comparison& comparison, const Comparison::Metric& metric) {
  const bool is_by_method =
      comparison.sequences.size() == 1 || comparison.methods.size() > kMaxSeries;
  Means means{.title = metric.name,
              .place_label = is_by_method ? "method" : "sequence",
              .value_label = metric.goal.InWords(),
              .places = is_by_method ? comparison.methods : comparison.sequences};
  const std::vector<std::string>& lines = is_by_method ? comparison.sequences : comparison.methods;
  for (std::size_t line = 0; line < lines.size(); ++line) {
    means.series.push_back({lines[line]});
    for (std::size_t place = 0; place < means.places.size(); ++place) {
      means.series.back().at.push_back(
          (is_by_method ? metric.cells[place][line] : metric.cells[line][place]).mean);
    }
  }
  return PlotMeans(means);
}

// A stage can give its numbers any name.
std::string FileName(const std::string& metric, std::set<std::string>& taken) {
  std::string name = Shorten(metric, 200);
  std::ranges::replace_if(
      name,
      [](unsigned char code) { return std::isalnum(code) == 0 && code != '.' && code != '-'; },
      '_');
  while (!taken.insert(name).second) name += '_';
  return name + ".svg";
}

void SavePlotsAndReport(const Comparison& comparison, const CompareOutcome& outcome) {
  std::string_view style = outcome.judged > 0 ? "verdict good" : "verdict open";
  if (outcome.regressions > 0) style = "verdict bad";
  std::string plots;
  std::string tables;
  std::set<std::string> taken;
  for (const Comparison::Metric& metric : comparison.metrics) {
    const std::string svg = RenderPlot(PlotOf(comparison, metric));
    if (!svg.empty())
      detail::WriteFile(outcome.folder / "plots" / FileName(metric.name, taken), svg);
    plots += svg;
    tables += fmt::format("<p><b>{}</b></p>\n{}", html::Escape(TitleOf(metric)),
                          html::RenderUnbroken(MethodTable(comparison, metric)));
  }
  Table differences = outcome.table;
  const bool is_cut = differences.rows.size() > kMaxReportRows;
  if (is_cut) differences.rows.resize(kMaxReportRows);

  std::string body = "<h1>Comparison</h1>\n" + html::Paragraph(style, outcome.verdict) +
                     html::Paragraph("soft", MethodNote(comparison));
  body += html::Section("Plots", html::Grid(plots));
  body += html::Section(
      "Differences", html::RenderUnbroken(differences) +
                         html::Paragraph("soft", is_cut ? "The rest is in differences.csv." : ""));
  body += html::Section("Methods by sequence", tables);
  detail::WriteFile(outcome.folder / "report.html", html::Page(outcome.verdict, body));
}

}  // namespace

CompareOutcome Compare(const CompareRequest& request) {
  const Comparison comparison = Weigh(Group(LoadSources(request.sources), request.by), request);
  if (request.junit) RefuseToOverwrite(*request.junit);
  CompareOutcome outcome{.folder = StartFolder(request.out),
                         .junit = request.junit,
                         .table = DifferenceTable(comparison),
                         .verdict = VerdictLine(comparison),
                         .judged = comparison.Count(&IsJudged),
                         .regressions = comparison.Count(&IsRegression)};
  SaveMethodTables(comparison, outcome.folder / "tables.csv");
  SaveDifferences(comparison, outcome.folder / "differences.csv");
  detail::WriteFile(outcome.folder / "tables.md", ToMarkdown(comparison));
  detail::WriteFile(outcome.folder / "tables.tex", ToLatex(comparison));
  SavePlotsAndReport(comparison, outcome);
  if (request.check && !outcome.junit) outcome.junit = outcome.folder / "junit.xml";
  if (outcome.junit) detail::WriteFile(*outcome.junit, ToJunit(comparison));
  return outcome;
}

}  // namespace skopos::runner
