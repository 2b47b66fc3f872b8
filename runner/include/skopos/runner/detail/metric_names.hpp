#pragma once

#include <string>
#include <vector>

#include "skopos/runner/detail/scenario.hpp"

namespace skopos::runner {

// A family of metrics. In its pattern, {a,b} stands for each of a and b; STAT for each of median,
// mean, rmse, p95 and max; PART and STAGE for the scenario's names; and ROBOT for any name.
struct MetricFamily {
  std::string pattern;
  std::string help;
};

std::vector<MetricFamily> MetricFamilies();

// Empty if a run of the scenario can have this metric; else a message with the nearest known one.
std::string CheckMetricName(const std::string& metric, const Scenario& scenario);

}  // namespace skopos::runner
