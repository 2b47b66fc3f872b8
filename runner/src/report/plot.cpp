#include "report/plot.hpp"

#include <fmt/format.h>

#include <Eigen/Geometry>
#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <set>
#include <utility>

#include "report/html.hpp"

namespace skopos::runner {
namespace {

using Point = Eigen::Vector2d;
using Stroke = std::vector<Point>;

constexpr double kWidth = 540;
constexpr double kLetterWidth = 7;
constexpr double kLineHeight = 18;

double TextWidth(const std::string& text) {
  return kLetterWidth * static_cast<double>(text.size());
}

// Steps of 1, 2 or 5 times a power of ten.
std::vector<Plot::Tick> RoundTicks(double low, double high, double about) {
  const double rough = (high - low) / about;
  const double power = std::pow(10, std::floor(std::log10(rough)));
  double step = 10 * power;
  for (const double factor : {5.0, 2.0, 1.0}) {
    if (factor * power >= 0.75 * rough) step = factor * power;
  }
  std::vector<Plot::Tick> ticks;
  const double first = std::ceil(low / step);
  for (int i = 0; i < 3 * about && (first + i) * step <= high; ++i) {
    const double at = (first + i) * step + 0.0;
    ticks.push_back({at, fmt::format("{:.8g}", at)});
  }
  return ticks;
}

// Where things go on the image.
class Layout {
 public:
  Layout(const Plot& plot, const Eigen::AlignedBox2d& range, double top) : range_(range) {
    const auto rows = static_cast<double>(plot.y_ticks.size());
    double height = plot.is_map ? 360 : 200;
    double left = 62;
    if (rows > 0) height = plot.row_height * rows;
    for (const Plot::Tick& tick : plot.y_ticks)
      left = std::clamp(TextWidth(tick.label) + 14, left, 240.0);
    area_ = {Point(left, top), Point(kWidth - 12, top + height)};
    Widen(plot);
  }

  const Eigen::AlignedBox2d& range() const { return range_; }
  const Eigen::AlignedBox2d& area() const { return area_; }

  Point Place(const Point& value) const {
    Point share = (value - range_.min()).cwiseQuotient(range_.sizes());
    share.y() = 1 - share.y();
    return area_.min() + share.cwiseProduct(area_.sizes());
  }

 private:
  void Widen(const Plot& plot) {
    const Point some = range_.center();
    for (const Plot::Tick& tick : plot.x_ticks) {
      for (const double side : {-0.5, 0.5}) range_.extend(Point(tick.at + side, some.y()));
    }
    for (const Plot::Tick& tick : plot.y_ticks) {
      for (const double side : {-0.5, 0.5}) range_.extend(Point(some.x(), tick.at + side));
    }
    const bool shows_zero = !plot.is_map && plot.y_ticks.empty();
    if (shows_zero) range_.extend(Point(some.x(), 0));
    const bool stands_on_zero = shows_zero && range_.min().y() == 0;

    Point half = 0.53 * range_.sizes();
    if (plot.is_map) half = half.cwiseQuotient(area_.sizes()).maxCoeff() * area_.sizes();
    for (int axis = 0; axis < 2; ++axis) {
      if (half[axis] <= 1e-9 * std::abs(some[axis]))
        half[axis] = std::max(1.0, 0.1 * std::abs(some[axis]));
    }
    range_ = {range_.center() - half, range_.center() + half};
    if (stands_on_zero) range_.min().y() = 0;
  }

  Eigen::AlignedBox2d range_;
  Eigen::AlignedBox2d area_;
};

std::vector<Stroke> SplitAtGaps(const Plot::Series& series) {
  if (!series.breaks_at_gaps || series.points.size() < 3) return {series.points};
  std::vector<double> steps;
  for (std::size_t i = 1; i < series.points.size(); ++i) {
    steps.push_back(series.points[i].x() - series.points[i - 1].x());
  }
  const auto usual = steps.begin() + static_cast<std::ptrdiff_t>(steps.size() * 9 / 10);
  std::ranges::nth_element(steps, usual);
  std::vector<Stroke> strokes(1);
  for (const Point& point : series.points) {
    if (!strokes.back().empty() && point.x() - strokes.back().back().x() > 4 * *usual)
      strokes.emplace_back();
    strokes.back().push_back(point);
  }
  return strokes;
}

// Of each run of points in one column of pixels, keeps the ends and the extremes.
Stroke ThinOut(const Stroke& placed) {
  Stroke kept;
  for (auto first = placed.begin(); first != placed.end();) {
    const auto end = std::find_if(first, placed.end(), [&](const Point& point) {
      return !(std::abs(point.x() - first->x()) < 0.5) && &point != &*first;
    });
    const auto [low, high] = std::minmax_element(
        first, end, [](const Point& a, const Point& b) { return a.y() < b.y(); });
    for (const auto& point : std::set{first, low, high, std::prev(end)}) kept.push_back(*point);
    first = end;
  }
  return kept;
}

std::string PathOf(const Plot::Series& series, const Layout& layout) {
  const bool is_marks = series.style == Plot::Style::kDots || series.style == Plot::Style::kRings;
  std::string path;
  std::set<std::pair<long, long>> marked;
  for (Stroke& stroke : SplitAtGaps(series)) {
    for (Point& point : stroke) point = layout.Place(point);
    char command = 'M';
    for (const Point& point : is_marks ? stroke : ThinOut(stroke)) {
      if (!is_marks) {
        path += fmt::format("{}{:.1f} {:.1f}", std::exchange(command, 'L'), point.x(), point.y());
      } else if (marked.emplace(std::lround(point.x()), std::lround(point.y())).second) {
        const int radius = series.style == Plot::Style::kDots ? 3 : 6;
        path += fmt::format("M{0:.1f} {1:.1f}a{2} {2} 0 1 0 .01 0z", point.x(), point.y() - radius,
                            radius);
      }
    }
    if (!is_marks && stroke.size() == 1) path += "h.1";
  }
  return path;
}

// Bars that fall on one line of pixels are drawn as one.
std::string PathOfBars(const Plot::Series& series, const Layout& layout) {
  std::map<std::pair<bool, long>, Eigen::AlignedBox2d> merged;
  for (const auto& [from, to] : series.bars) {
    const Point start = layout.Place(from);
    const bool is_upright = from.x() == to.x();
    if (from == to) continue;
    merged[{is_upright, std::lround(is_upright ? start.x() : start.y())}].extend(start).extend(
        layout.Place(to));
  }
  std::string path;
  for (const auto& [line, box] : merged) {
    path += line.first ? fmt::format("M{:.1f} {:.1f}h6h-3v{:.1f}h3h-6", box.min().x() - 3,
                                     box.min().y(), box.sizes().y())
                       : fmt::format("M{:.1f} {:.1f}v6v-3h{:.1f}v3v-6", box.min().x(),
                                     box.min().y() - 3, box.sizes().x());
  }
  return path;
}

std::string Draw(const std::string& path, Plot::Style style, Rgb colour) {
  const std::string paint = html::Colour(colour);
  const bool is_filled = style == Plot::Style::kDots || style == Plot::Style::kArea;
  const bool is_area = style == Plot::Style::kArea;
  const bool is_dashed = style == Plot::Style::kDashed;
  std::string_view more = is_area ? R"( opacity=".2")" : "";
  if (is_dashed) more = R"( stroke-dasharray="4 4")";
  return fmt::format(R"(<path d="{}" fill="{}" stroke="{}" stroke-width="{}"{}/>)", path,
                     is_filled ? paint : "none", is_area ? "none" : paint,
                     style == Plot::Style::kThin || is_dashed ? 0.9 : 1.6, more);
}

std::string Label(const std::string& text, double x, double y, std::string_view attributes = {}) {
  return fmt::format(R"(<text x="{:.1f}" y="{:.1f}" {}>{}</text>)", x, y, attributes,
                     html::Escape(text));
}

std::string DrawAxes(const Plot& plot, const Layout& layout) {
  const Point low = layout.range().min();
  const Point high = layout.range().max();
  const Eigen::AlignedBox2d& area = layout.area();
  std::string grid;
  std::string labels;
  for (const Plot::Tick& tick :
       plot.x_ticks.empty() ? RoundTicks(low.x(), high.x(), 6) : plot.x_ticks) {
    const double x = layout.Place({tick.at, 0}).x();
    grid += fmt::format("M{:.1f} {}v{}", x, area.min().y(), area.sizes().y());
    labels += Label(tick.label, x, area.max().y() + 16, R"(text-anchor="middle")");
  }
  for (const Plot::Tick& tick :
       plot.y_ticks.empty() ? RoundTicks(low.y(), high.y(), 5) : plot.y_ticks) {
    const double y = layout.Place({0, tick.at}).y();
    grid += fmt::format("M{} {:.1f}h{}", area.min().x(), y, area.sizes().x());
    labels += Label(tick.label, area.min().x() - 7, y + 4, R"(text-anchor="end")");
  }
  labels += Label(plot.x_label, area.center().x(), area.max().y() + 34, R"(text-anchor="middle")");
  labels += Label(plot.y_label, -area.center().y(), 12,
                  R"svg(text-anchor="middle" transform="rotate(-90)")svg");
  return fmt::format(R"(<path d="{}" stroke="currentColor" opacity=".13"/><g opacity=".72">{}</g>)",
                     grid, labels);
}

// Series of one name share a colour.
std::vector<Rgb> ColoursOf(const Plot& plot) {
  std::vector<std::string> names;
  std::vector<Rgb> colours;
  for (const Plot::Series& series : plot.series) {
    if (!series.colour && std::ranges::count(names, series.name) == 0) names.push_back(series.name);
    colours.push_back(series.colour.value_or(
        PaletteColour(std::ranges::find(names, series.name) - names.begin())));
  }
  return colours;
}

// Returns the height that it takes.
double DrawLegend(const Plot& plot, const std::vector<Rgb>& colours, std::string& svg) {
  std::set<std::string> shown = {"", plot.title};
  Point at(0, 34);
  for (std::size_t i = 0; i < plot.series.size(); ++i) {
    const Plot::Series& series = plot.series[i];
    if (series.points.empty() || !shown.insert(series.name).second) continue;
    const double width = TextWidth(series.name) + 34;
    if (at.x() > 0 && at.x() + width > kWidth) at = {0, at.y() + kLineHeight};
    const bool is_marks = series.style == Plot::Style::kDots || series.style == Plot::Style::kRings;
    std::string_view sign = is_marks ? "m6-8a4 4 0 1 0 .01 0z" : "m0-5h13v2h-13z";
    if (series.style == Plot::Style::kDashed) sign = "m0-4h13";
    svg += Draw(fmt::format("M{} {}{}", at.x() + 1, at.y(), sign), series.style, colours[i]);
    svg += Label(series.name, at.x() + 19, at.y());
    at.x() += width;
  }
  return shown.size() > 2 ? at.y() + 10 : 26;
}

}  // namespace

Rgb PaletteColour(std::size_t index) {
  constexpr std::array<Rgb, 7> kPalette = {{{0, 114, 178},
                                            {230, 159, 0},
                                            {0, 158, 115},
                                            {213, 94, 0},
                                            {204, 121, 167},
                                            {86, 180, 233},
                                            {150, 140, 30}}};
  return kPalette[index % kPalette.size()];
}

std::string RenderPlot(const Plot& plot) {
  Eigen::AlignedBox2d range;
  for (const Plot::Series& series : plot.series) {
    for (const Point& point : series.points) range.extend(point);
    for (const auto& [from, to] : series.bars) range.extend(from).extend(to);
  }
  if (range.isEmpty() || !range.sizes().allFinite()) return "";

  const std::vector<Rgb> colours = ColoursOf(plot);
  std::string svg = Label(plot.title, 0, 14, R"(font-size="14" font-weight="600")");
  const Layout layout(plot, range, DrawLegend(plot, colours, svg));
  svg += DrawAxes(plot, layout);
  for (std::size_t i = 0; i < plot.series.size(); ++i) {
    const std::string bars = PathOfBars(plot.series[i], layout);
    if (!bars.empty()) svg += Draw(bars, Plot::Style::kLine, colours[i]);
    svg += Draw(PathOf(plot.series[i], layout), plot.series[i].style, colours[i]);
  }
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" role="img" viewBox="0 0 {} {}" font-family="sans-serif" )"
      R"(font-size="12" fill="currentColor" stroke-linejoin="round" stroke-linecap="round">)"
      "<title>{}</title>{}</svg>\n",
      kWidth, layout.area().max().y() + 42, html::Escape(plot.title), svg);
}

}  // namespace skopos::runner
