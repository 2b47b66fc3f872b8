#pragma once

#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "skopos/runner/detail/snapshot.hpp"

namespace skopos::runner {

// The last minute of some figures. Where they come faster than a plot can show, the peaks stay.
class Charts {
 public:
  struct Heading {
    std::string title;
    std::string unit;
    std::optional<double> budget;
    int rank = 0;  // Lower comes first.
  };

  // A new series gets `colour`, or else the next of the palette.
  void Add(const Heading& heading, const std::string& series, std::optional<Rgb> colour,
           double time_s, double value);

  std::vector<Chart> Take() const;

 private:
  struct Series {
    std::string name;
    Rgb colour;
    std::deque<Eigen::Vector2d> points;
  };
  struct Sheet {
    Heading heading;
    std::vector<Series> series;
  };

  std::vector<Sheet> sheets_;
};

// Colours that colour-blind people can tell apart, in an order that suits a dark background.
Rgb SeriesColour(std::size_t index);

// For each colour, the nearest of those that is still free: a red part's line is then reddish.
std::vector<Rgb> SeriesColoursLike(const std::vector<std::optional<Rgb>>& colours);

}  // namespace skopos::runner
