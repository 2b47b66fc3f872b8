#include "experiments/means_plot.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "experiments/labels.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/runner/detail/run_record.hpp"

namespace skopos::runner {
namespace {

constexpr std::size_t kMaxRows = 60;
constexpr std::size_t kMaxDots = 100;
constexpr std::size_t kMaxTicks = 10;
constexpr Rgb kLimitColour = {194, 55, 30};

// Where each place lies on its axis. A few numbers are set evenly apart, as they often double.
std::vector<double> LayOut(const Means& means, const std::optional<std::vector<double>>& numbers,
                           bool has_rows, Plot& plot) {
  if (numbers && numbers->size() > kMaxTicks) return *numbers;
  std::vector<double> at(means.places.size());
  const std::vector<std::string> labels = FitLabels(means.places, 32);
  for (std::size_t i = 0; i < at.size(); ++i) {
    at[i] = static_cast<double>(i + 1);
    if (numbers) {
      const auto is_less = [&](double other) { return other < (*numbers)[i]; };
      at[i] = static_cast<double>(std::ranges::count_if(*numbers, is_less));
      plot.x_ticks.push_back({at[i], labels[i]});
    } else if (has_rows) {
      at[i] = -at[i];
      plot.y_ticks.push_back({at[i], labels[i]});
    }
  }
  if (!numbers && !has_rows) plot.x_label += " (place in the list)";
  return at;
}

}  // namespace

Plot PlotMeans(const Means& means) {
  const std::optional<std::vector<double>> numbers = AsNumbers(means.places);
  const bool has_rows = !numbers && means.places.size() <= kMaxRows;
  const auto count = static_cast<double>(means.series.size());
  Plot plot{.title = means.title,
            .x_label = has_rows ? means.value_label : means.place_label,
            .y_label = has_rows ? "" : means.value_label,
            .row_height = 16 + 10 * count};
  const std::vector<double> at = LayOut(means, numbers, has_rows, plot);
  std::vector<std::size_t> order(at.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::size_t place) { return at[place]; });
  const auto point = [&](double place, double value) {
    return has_rows ? Eigen::Vector2d(value, place) : Eigen::Vector2d(place, value);
  };
  const bool has_ticks = has_rows || !plot.x_ticks.empty();

  std::vector<std::string> names(means.series.size());
  std::ranges::transform(means.series, names.begin(), &Means::Series::name);
  names = FitLabels(names, 70);
  for (std::size_t i = 0; i < means.series.size(); ++i) {
    const double step = has_rows ? -10 / plot.row_height : 0.06;  // Keeps the bars apart.
    const double aside = has_ticks ? (static_cast<double>(i) - (count - 1) / 2) * step : 0;
    Plot::Series dots{.name = names[i], .colour = PaletteColour(i), .style = Plot::Style::kDots};
    for (const std::size_t place : order) {
      const std::optional<Estimate>& mean = means.series[i].at[place];
      if (!mean) continue;
      const double where = at[place] + aside;
      dots.points.push_back(point(where, mean->value));
      if (mean->low) dots.bars.push_back({point(where, *mean->low), point(where, *mean->high)});
    }
    if (at.size() > kMaxDots) {
      dots.style = Plot::Style::kThin;
    } else if (numbers) {
      plot.series.push_back({.colour = dots.colour, .points = dots.points});
    }
    plot.series.push_back(std::move(dots));
  }
  const double margin = has_ticks ? 0.5 : 0;
  for (const double limit : means.limits) {
    plot.series.push_back({.name = "limit",
                           .colour = kLimitColour,
                           .style = Plot::Style::kDashed,
                           .points = {point(at[order.front()] - margin, limit),
                                      point(at[order.back()] + margin, limit)}});
  }
  return plot;
}

std::optional<std::vector<double>> AsNumbers(const std::vector<std::string>& words) {
  std::vector<double> numbers;
  for (const std::string& word : words) {
    const std::optional<double> number = detail::ParseNumber(word);
    if (!number || !std::isfinite(*number)) return std::nullopt;
    numbers.push_back(*number);
  }
  return numbers;
}

FormattedEstimate FormatEstimate(const Estimate& estimate) {
  const double half = estimate.low ? (*estimate.high - *estimate.low) / 2 : 0;
  if (!(half > 1e-9 * std::abs(estimate.value))) return {FormatFigure(estimate.value)};
  const double decimals = 1 - std::floor(std::log10(half));  // Two digits of the half width.
  const auto format = [&](double number) {
    if (std::abs(decimals) > 8) return fmt::format("{:.3g}", number);
    const std::string text =
        fmt::format("{:.{}f}", number, std::max(0, static_cast<int>(decimals)));
    return text.substr(text.starts_with('-') && detail::ParseNumber(text) == 0.0 ? 1 : 0);
  };
  return {format(estimate.value), format(*estimate.low), format(*estimate.high)};
}

}  // namespace skopos::runner
