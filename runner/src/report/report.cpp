#include "report/report.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "paint/painter.hpp"
#include "report/from_above.hpp"
#include "report/html.hpp"
#include "skopos/runner/detail/painting.hpp"

namespace skopos::runner {
namespace {

using html::Grid;
using html::Paragraph;

constexpr std::size_t kMoments = 6;
constexpr std::size_t kMaxTimelineRows = 30;
constexpr std::size_t kMaxPlots = 40;
constexpr float kLetterPx = 22;

std::string Heading(const ReportContent& content) {
  const RunRecord& record = content.record;
  std::string_view style = "verdict bad";
  if (record.Passed())
    style = record.Count(Judgement::Status::kMet) > 0 ? "verdict good" : "verdict open";
  if (record.ending == RunRecord::Ending::kInterrupted) style = "verdict open";

  std::string facts = fmt::format("Seed {}", record.seed);
  for (const char* key : {"source", "calibration"}) {
    if (record.provenance.contains(key))
      facts += fmt::format(" · {}: {}", key, record.provenance.at(key));
  }
  std::string page = fmt::format("<h1>{}</h1>\n", html::Escape(record.scenario));
  page += Paragraph("", content.description) + Paragraph("soft", facts) +
          Paragraph(style, record.Verdict());
  if (!record.failure.empty())
    page += fmt::format("<pre class=bad>{}</pre>\n", html::Escape(record.failure));
  for (const std::string& warning : record.warnings)
    page += Paragraph("open", "Warning: " + warning);
  return page + Grid(html::Render(ExpectationTable(record)) + html::Render(HeadlineTable(record)));
}

std::string Plots(const ReportContent& content) {
  std::string cells;
  for (const Plot& plot :
       std::span(content.plots).first(std::min(content.plots.size(), kMaxPlots))) {
    cells += RenderPlot(plot);
  }
  for (const Stamped<Drawing>& drawing : content.gallery.WorldDrawings()) {
    if (drawing->lines.empty() && drawing->points.empty()) continue;
    Plot floor = PlotFloor(fmt::format("{}: {}", drawing.source(), drawing.subject()),
                           content.results.knowledge.map);
    AddDrawing(*drawing, floor);
    cells += RenderPlot(floor);
  }
  return Grid(cells);
}

// A row for each kind and subject, from the top in the order in which they first happen.
Plot Timeline(const ScoringInput& results) {
  Plot plot{.title = "Timeline", .x_label = "time (s)"};
  const auto add = [&](Plot::Series series, const std::optional<std::vector<EventRow>>& events) {
    for (const EventRow& event : events.value_or(std::vector<EventRow>())) {
      const std::string label = fmt::format("{} {}", event.kind, event.subject);
      const auto row = static_cast<std::size_t>(
          std::ranges::find(plot.y_ticks, label, &Plot::Tick::label) - plot.y_ticks.begin());
      if (row == kMaxTimelineRows) continue;
      if (row == plot.y_ticks.size()) plot.y_ticks.push_back({-static_cast<double>(row), label});
      series.points.emplace_back(results.PlotTime(event.time), plot.y_ticks[row].at);
    }
    plot.series.push_back(std::move(series));
  };
  add({.name = "reported", .style = Plot::Style::kDots}, results.estimate.events);
  add({.name = "truth", .style = Plot::Style::kRings}, results.truth.events);
  return plot;
}

std::string Events(const ReportContent& content) {
  Table said{.header = {"Time (s)", "Stage", "Message"}, .text_columns = 3};
  for (const Stamped<Event>& event : content.gallery.messages()) {
    said.rows.push_back({fmt::format("{:.2f}", content.results.PlotTime(event.time())),
                         event.source(), event->message});
  }
  return Grid(RenderPlot(Timeline(content.results)) + html::Render(said));
}

std::string Figure(const Gallery::Moment& moment, double time_s) {
  const Frame& frame = moment.frame;
  std::vector<Layer> layers;
  const auto add = [&](const std::vector<Drawing>& drawings, Layer::Role role) {
    for (const Drawing& drawing : drawings) {
      layers.push_back({.role = role, .drawing = std::make_shared<const Drawing>(drawing)});
    }
  };
  add(moment.truth, Layer::Role::kTruth);
  add(moment.estimates, Layer::Role::kEstimate);
  Projector projector;
  const Strokes marks = projector.OverFrame(layers, {frame}, true, 1);
  const auto painted = [](ColourImage image, const Strokes& strokes, std::string_view description) {
    Paint(strokes, kLetterPx, image);
    return html::Picture(image, description);
  };
  std::string pictures;
  if (frame.colour) pictures += painted(*frame.colour, marks, "colour");
  if (frame.depth) pictures += painted(DepthColours().Paint(*frame.depth), marks, "depth");
  for (const Drawing& drawing : moment.estimates) {
    if (drawing.image && !drawing.image->empty())
      pictures += painted(*drawing.image, projector.OverOwnImage(drawing, 1), "a stage's own");
  }
  return fmt::format(
      "<figure><div class=pictures>{}</div><figcaption>{:.2f} s</figcaption></figure>\n", pictures,
      time_s);
}

std::string Pictures(const ReportContent& content) {
  std::string figures;
  for (const Gallery::Moment& moment : content.gallery.Pick(kMoments)) {
    figures += Figure(moment, content.results.PlotTime(moment.frame.time));
  }
  if (figures.empty()) return "";
  return Paragraph("soft",
                   "Estimates are outlined in colour, and any truth in thin white. In depth, near "
                   "is yellow and no reading is black.") +
         Grid(figures);
}

std::string Details(const RunRecord& record) {
  Table metrics;
  for (const auto& [name, value] : record.metrics)
    metrics.rows.push_back({name, FormatFigure(value)});
  Table provenance{.text_columns = 2};
  for (const auto& [name, value] : record.provenance) provenance.rows.push_back({name, value});
  return html::Folded("All metrics", html::Render(metrics)) +
         html::Folded("How this run was made", html::Render(provenance));
}

}  // namespace

std::string RenderReport(const ReportContent& content) {
  const RunRecord& record = content.record;
  std::string body = Heading(content);
  body += html::Section("Pictures", Pictures(content));
  body += html::Section("Plots", Plots(content));
  body += html::Section("Events", Events(content));
  body += html::Section("Time per stage",
                        Paragraph("", TimingSummary(record)) + html::Render(TimingTable(record)));
  body += html::Section("Details", Details(record));
  return html::Page(fmt::format("{}: {}", record.scenario, record.Verdict()), body);
}

}  // namespace skopos::runner
