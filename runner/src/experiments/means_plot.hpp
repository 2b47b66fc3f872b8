#pragma once

#include <optional>
#include <string>
#include <vector>

#include "experiments/inference.hpp"
#include "report/plot.hpp"

namespace skopos::runner {

// Means with their intervals, at each of several places such as the values of an option.
struct Means {
  struct Series {
    std::string name;
    std::vector<std::optional<Estimate>> at;  // One for each place.
  };

  std::string title;
  std::string place_label;
  std::string value_label;
  std::vector<std::string> places;
  std::vector<Series> series;
  std::vector<double> limits;  // Drawn as dashed lines.
};

// Places that are numbers lie along x and are joined by lines; others each get a row.
Plot PlotMeans(const Means& means);

// Absent unless every one is a finite number.
std::optional<std::vector<double>> AsNumbers(const std::vector<std::string>& words);

// With as many digits as the width of the interval calls for.
struct FormattedEstimate {
  std::string value;
  std::string low;  // Both are empty if there is no interval, or it has no width.
  std::string high;
};
FormattedEstimate FormatEstimate(const Estimate& estimate);

}  // namespace skopos::runner
