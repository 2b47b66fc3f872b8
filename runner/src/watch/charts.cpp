#include "watch/charts.hpp"

#include <algorithm>
#include <cmath>

#include "report/plot.hpp"

namespace skopos::runner {
namespace {

constexpr double kWindowS = 60;
constexpr double kSlotsPerS = 40;
constexpr std::size_t kMaxCharts = 32;
constexpr std::size_t kMaxSeries = 16;
constexpr std::array<std::size_t, 7> kOrder = {5, 1, 2, 4, 3, 6, 0};

double Distance(Rgb a, Rgb b) { return std::hypot(a.r - b.r, a.g - b.g, a.b - b.b); }

}  // namespace

void Charts::Add(const Heading& heading, const std::string& series, std::optional<Rgb> colour,
                 double time_s, double value) {
  auto sheet = std::ranges::find(sheets_, heading.title,
                                 [](const Sheet& one) -> const auto& { return one.heading.title; });
  if (sheet == sheets_.end()) {
    if (sheets_.size() == kMaxCharts) return;
    const auto place = std::ranges::upper_bound(sheets_, heading.rank, {},
                                                [](const Sheet& one) { return one.heading.rank; });
    sheet = sheets_.insert(place, {heading});
  }
  std::vector<Series>& all = sheet->series;
  auto line = std::ranges::find(all, series, &Series::name);
  if (line == all.end()) {
    if (all.size() == kMaxSeries) return;
    line = all.insert(all.end(), {series, colour.value_or(SeriesColour(all.size()))});
  }

  std::deque<Eigen::Vector2d>& points = line->points;
  if (!points.empty() &&
      std::floor(time_s * kSlotsPerS) <= std::floor(points.back().x() * kSlotsPerS)) {
    if (std::abs(value) > std::abs(points.back().y())) points.back().y() = value;
    return;
  }
  points.emplace_back(time_s, value);
  while (points.front().x() < time_s - kWindowS) points.pop_front();
}

std::vector<Chart> Charts::Take() const {
  std::vector<Chart> charts;
  for (const auto& [heading, all] : sheets_) {
    Chart& chart = charts.emplace_back(Chart{heading.title, heading.unit, heading.budget});
    for (const auto& [name, colour, points] : all) {
      chart.series.push_back({name, colour, {points.begin(), points.end()}});
    }
  }
  return charts;
}

Rgb SeriesColour(std::size_t index) { return PaletteColour(kOrder[index % kOrder.size()]); }

std::vector<Rgb> SeriesColoursLike(const std::vector<std::optional<Rgb>>& colours) {
  std::vector<Rgb> chosen;
  std::vector<Rgb> free;
  for (const std::optional<Rgb>& colour : colours) {
    if (free.empty()) {
      for (std::size_t i = 0; i < kOrder.size(); ++i) free.push_back(SeriesColour(i));
    }
    const auto nearest = std::ranges::min_element(
        free, {}, [&](Rgb candidate) { return colour ? Distance(*colour, candidate) : 0; });
    chosen.push_back(*nearest);
    free.erase(nearest);
  }
  return chosen;
}

}  // namespace skopos::runner
