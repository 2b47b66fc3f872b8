#pragma once

#include <string>
#include <vector>

#include "experiments/means_plot.hpp"
#include "experiments/run_table.hpp"

namespace skopos::runner {

// Plots of any metric against one varied key. The other keys give a line for each combination of
// their values. If those are too many, each seed's runs are averaged first, so that the interval
// still shows the spread between seeds and not that between settings.
class Trends {
 public:
  Trends(const RunTable& table, std::size_t key);

  bool averages_others() const { return averages_others_; }
  Plot PlotOf(const std::string& metric) const;

 private:
  struct Unit {
    std::size_t series = 0;
    std::size_t place = 0;
  };

  const RunTable& table_;
  Means blank_;
  bool averages_others_ = false;
  std::vector<Unit> units_;           // One for each series, place and seed.
  std::vector<std::size_t> unit_of_;  // Each row's.
};

// For a sweep that varies only the seed: each run's value or, if they are many, their spread.
Plot PlotBySeed(const RunTable& table, const std::string& metric);

}  // namespace skopos::runner
