#include "panels/plots.hpp"

#include <fmt/format.h>

#include <cmath>
#include <utility>

namespace skopos::viewer {
namespace {

using runner::Chart;
using Point = Eigen::Vector2d;

constexpr double kWindowS = 60;
constexpr double kShortestS = 2;
constexpr double kGapS = 0.5;  // No line crosses a longer one, unless that is the usual step.

// 1, 2 or 5 times a power of ten: the least that covers the span in this many steps.
double NiceStep(double span, double steps) {
  const double power = std::pow(10, std::floor(std::log10(span / steps)));
  for (const double factor : {1, 2, 5}) {
    if (factor * power * steps >= span) return factor * power;
  }
  return 10 * power;
}

// Short enough for the margin.
std::string TickLabel(double value) {
  std::string plain = fmt::format("{:g}", value);
  if (plain.size() <= 5) return plain;
  const double power = std::floor(std::log10(std::abs(value)) + 1e-9);
  return fmt::format("{:.2g}e{:.0f}", value / std::pow(10, power), power);
}

class Axes {
 public:
  Axes(const Chart& chart, double now_s, double start_s, const Area& area)
      : area_(area), start_s_(start_s) {
    range_.extend(Point(std::max(0.0, now_s - kWindowS), 0));
    range_.extend(Point(std::max(now_s, kShortestS), 0));
    for (const Chart::Series& series : chart.series) {
      for (const Point& point : series.points) {
        if (point.x() >= range_.min().x()) range_.extend(Point(range_.max().x(), point.y()));
      }
    }
    // A budget far above the figures would flatten them.
    if (chart.budget && *chart.budget < 20 * range_.max().y()) {
      range_.extend(Point(range_.max().x(), *chart.budget));
    }
    range_.max().y() += std::max(0.08 * range_.sizes().y(), 1e-9 * (1 - range_.min().y()));
  }

  ImVec2 Place(const Point& point) const {
    const Eigen::Vector2f share =
        (point - range_.min()).cwiseQuotient(range_.sizes()).cast<float>();
    return {area_.corner.x + share.x() * area_.size.x, area_.end().y - share.y() * area_.size.y};
  }

  double TimeAt(float x) const {
    return range_.min().x() + range_.sizes().x() * (x - area_.corner.x) / area_.size.x;
  }

  void DrawGrid() const {
    const double y_step = NiceStep(range_.sizes().y(), 4);
    for (int i = static_cast<int>(std::ceil(range_.min().y() / y_step));
         i * y_step <= range_.max().y(); ++i) {
      const float y = std::floor(Place({0, i * y_step}).y);
      ImGui::GetWindowDrawList()->AddLine({area_.corner.x, y}, {area_.end().x, y}, kRaised);
      const std::string label = TickLabel(i * y_step);
      Write({area_.corner.x - SizeOf(label, Font::kSmall).x - Px(5), y - Px(7)}, label, kSoftText,
            Font::kSmall);
    }
    const double x_step = NiceStep(range_.sizes().x(), std::max(2.F, area_.size.x / Px(55)));
    for (auto i = static_cast<std::int64_t>(std::ceil((start_s_ + range_.min().x()) / x_step));;
         ++i) {
      const double time_s = static_cast<double>(i) * x_step;
      const std::string label = fmt::format("{:g} s", time_s);
      const float half = SizeOf(label, Font::kSmall).x / 2;
      const float x = Place({time_s - start_s_, 0}).x;
      if (x + half > area_.end().x + Px(8)) break;
      Write({x - half, area_.end().y + Px(3)}, label, kSoftText, Font::kSmall);
    }
  }

  void DrawBudget(double budget, const std::string& unit) const {
    const bool is_in_view = budget <= range_.max().y();
    const float y = is_in_view ? std::floor(Place({0, budget}).y) : area_.corner.y;
    for (int dash = 0; is_in_view && Px(9) * static_cast<float>(dash) < area_.size.x; ++dash) {
      const float x = area_.corner.x + Px(9) * static_cast<float>(dash);
      ImGui::GetWindowDrawList()->AddLine({x, y}, {x + Px(5), y}, kDoubt, Px(1));
    }
    const std::string label =
        fmt::format("{}budget {:.0f} {}", is_in_view ? "" : "↑ ", budget, unit);
    Plate({area_.end().x, y}, {1, is_in_view ? 0.5F : 0}, label, kDoubt, Font::kSmall);
  }

  // Of the points that fall on one column of pixels, the one farthest from zero is drawn.
  void DrawSeries(const Chart::Series& series) const {
    std::vector<ImVec2> line;
    ImDrawList& canvas = *ImGui::GetWindowDrawList();
    const auto flush = [&] {
      if (line.size() == 1) canvas.AddCircleFilled(line[0], Px(2), Ink(series.colour));
      // One by one, as ImGui thins a line out at its sharp corners.
      for (std::size_t i = 1; i < line.size(); ++i) {
        canvas.AddLine(line[i - 1], line[i], Ink(series.colour), Px(1.2F));
      }
      line.clear();
    };
    const float zero_y = Place({0, 0}).y;
    double last_s = 0;
    double last_step_s = kWindowS;
    for (const Point& point : series.points) {
      const double step_s = point.x() - std::exchange(last_s, point.x());
      if (step_s > std::max(kGapS, 5 * std::exchange(last_step_s, step_s))) flush();
      if (point.x() < range_.min().x()) continue;
      const ImVec2 at = Place(point);
      if (line.empty() || at.x - line.back().x >= Px(1.5F)) {
        line.push_back(at);
      } else if (std::abs(at.y - zero_y) > std::abs(line.back().y - zero_y)) {
        line.back().y = at.y;
      }
    }
    flush();
  }

 private:
  Area area_;
  double start_s_;
  Eigen::AlignedBox2d range_;
};

// Up to two rows at the foot of the area, which it takes from there.
void DrawLegend(const Chart& chart, Area& area) {
  if (chart.series.size() == 1 && chart.title.ends_with(chart.series[0].name)) return;
  std::vector<ImVec2> places;
  ImVec2 next;
  for (const Chart::Series& series : chart.series) {
    const float width = Px(12) + SizeOf(series.name, Font::kSmall).x;
    if (next.x > 0 && next.x + width > area.size.x - Px(12)) next = {0, next.y + Px(15)};
    if (next.y > Px(16)) break;
    places.push_back(next);
    next.x += width + Px(9);
  }
  area.size.y -= places.back().y + Px(16);
  for (std::size_t i = 0; i < places.size(); ++i) {
    const ImVec2 at = ImVec2(area.corner.x, area.end().y + Px(3)) + places[i];
    ImGui::GetWindowDrawList()->AddRectFilled(at + ImVec2(0, Px(3)), at + ImVec2(Px(8), Px(11)),
                                              Ink(chart.series[i].colour), Px(2));
    Write(at + ImVec2(Px(12), 0), chart.series[i].name, kSoftText, Font::kSmall);
  }
  if (places.size() == chart.series.size()) return;
  const std::string more = fmt::format("+{}", chart.series.size() - places.size());
  Write(
      {area.end().x + Px(6) - SizeOf(more, Font::kSmall).x, area.end().y + Px(3) + places.back().y},
      more, kText, Font::kSmall);
}

void DrawReadout(const Chart& chart, double time_s, double start_s) {
  ImGui::BeginTooltip();
  Text(fmt::format("{:.2f} s", start_s + time_s), kSoftText);
  for (const Chart::Series& series : chart.series) {
    const auto nearest = std::ranges::min_element(
        series.points, {}, [&](const Point& point) { return std::abs(point.x() - time_s); });
    if (std::abs(nearest->x() - time_s) > kGapS) continue;
    Text("■", Ink(series.colour));
    ImGui::SameLine();
    Text(fmt::format("{}  {} {}", series.name, runner::FormatFigure(nearest->y()), chart.unit));
  }
  ImGui::EndTooltip();
}

void DrawChart(const Chart& chart, const Status& status) {
  Area area = {ImGui::GetCursorScreenPos(), ImGui::GetContentRegionAvail()};
  DrawLegend(chart, area);
  area.corner.x += Px(34);
  area.size = area.size - ImVec2(Px(36), Px(17));
  if (area.size.x < 1 || area.size.y < 1) return;
  const Axes axes(chart, ToSeconds(status.snapshot->elapsed), status.start_s, area);
  axes.DrawGrid();
  for (const Chart::Series& series : chart.series) axes.DrawSeries(series);
  if (chart.budget) axes.DrawBudget(*chart.budget, chart.unit);
  if (ImGui::IsWindowHovered() && ImGui::IsMouseHoveringRect(area.corner, area.end())) {
    const float x = ImGui::GetMousePos().x;
    ImGui::GetWindowDrawList()->AddLine({x, area.corner.y}, {x, area.end().y}, kSoftText);
    DrawReadout(chart, axes.TimeAt(x), status.start_s);
  }
}

void DrawTitle(const Chart& chart, const std::vector<Chart>& others, std::string& chosen) {
  const std::string title = chart.title + (chart.unit.empty() ? "" : " (" + chart.unit + ")");
  if (others.empty()) return Text(title);
  if (ImGui::Selectable((title + "  ▾").c_str())) ImGui::OpenPopup("charts");
  if (!ImGui::BeginPopup("charts")) return;
  for (const Chart& other : others) {
    if (ImGui::Selectable(other.title.c_str(), &other == &chart)) chosen = other.title;
  }
  ImGui::EndPopup();
}

}  // namespace

void Plots::Draw(const Status& status, const Area& area) {
  const std::vector<Chart>& charts = status.snapshot->charts;
  for (const Chart& chart : charts) MapValue("chart " + chart.title, chart.unit);
  // A figure that is given once makes no plot, and gets no place of its own.
  std::vector<const Chart*> usual;
  for (const Chart& chart : charts) {
    if (!chart.unit.empty() || chart.series.front().points.size() > 1) usual.push_back(&chart);
  }
  const auto places = std::min<std::size_t>(
      usual.size(), static_cast<std::size_t>(std::max(1.F, area.size.x / Px(235))));
  chosen_.resize(std::max(chosen_.size(), places));
  if (places == 0) const Panel empty("plots", area);
  Area rest = area;
  for (std::size_t i = places; i-- > 0;) {
    const auto count = static_cast<float>(i + 1);
    const Panel panel(fmt::format("plot {}", i),
                      rest.CutRight((rest.size.x - Px(6) * (count - 1)) / count));
    const auto chosen = std::ranges::find(charts, chosen_[i], &Chart::title);
    const Chart& chart = chosen != charts.end() ? *chosen : *usual[i];
    static const std::vector<Chart> kNone;
    DrawTitle(chart, charts.size() > places ? charts : kNone, chosen_[i]);
    DrawChart(chart, status);
  }
}

}  // namespace skopos::viewer
