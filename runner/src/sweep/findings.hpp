#pragma once

#include <string>
#include <vector>

#include "experiments/run_table.hpp"
#include "skopos/runner/detail/summary.hpp"

// What a sweep shows, for the terminal and the report.
namespace skopos::runner {

// The key metrics of each setting, and how many of its runs met the expectation on each.
// It stops at kMaxSummaryRows.
inline constexpr std::size_t kMaxSummaryRows = 300;
Table SummaryTable(const RunTable& table);

// How often each expectation was met at each value of a key. Running to the end counts as one.
struct Outcomes {
  struct Share {
    int met = 0;
    int judged = 0;
  };

  std::vector<std::string> values;  // Rising, if they are numbers.
  bool are_numbers = false;
  std::vector<std::pair<std::string, std::vector<Share>>> expectations;
};

Outcomes OutcomesBy(const RunTable& table, std::size_t key);

// In sentences: why runs did not finish, where each expectation begins to fail, and warnings.
std::vector<std::string> Findings(const RunTable& table);

// Such as "plug, particles=100"; empty if nothing is varied.
std::string SettingLabel(const RunTable& table, std::size_t setting,
                         const std::vector<std::size_t>& keys);

}  // namespace skopos::runner
