#pragma once

#include <Eigen/Core>
#include <array>
#include <optional>
#include <string>
#include <vector>

#include "skopos/core/image.hpp"

namespace skopos::runner {

struct Plot {
  enum class Style { kLine, kThin, kDots, kRings, kArea, kDashed };

  struct Series {
    std::string name;           // Without one, it is left out of the legend.
    std::optional<Rgb> colour;  // By default the next of a palette.
    Style style = Style::kLine;
    bool breaks_at_gaps = false;  // No line crosses a step in x of many times the usual.
    std::vector<Eigen::Vector2d> points;
    std::vector<std::array<Eigen::Vector2d, 2>> bars;  // Intervals, upright or level.
  };

  struct Tick {
    double at = 0;
    std::string label;
  };

  std::string title;
  std::string x_label;
  std::string y_label;
  bool is_map = false;  // One scale on both axes. Otherwise the y axis includes zero.
  std::vector<Series> series;
  std::vector<Tick> x_ticks;  // Each, if given, stands in for an axis of numbers.
  std::vector<Tick> y_ticks;
  double row_height = 24;  // For each of those.
};

// Colours that colour-blind people can tell apart (Okabe and Ito 2008).
Rgb PaletteColour(std::size_t index);

// An SVG image, fit for a page or a file of its own. Its size does not grow with the points: those
// that would not show are left out. Empty if there is nothing to draw.
std::string RenderPlot(const Plot& plot);

}  // namespace skopos::runner
