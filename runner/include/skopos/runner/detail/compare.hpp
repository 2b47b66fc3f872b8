#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "skopos/runner/detail/summary.hpp"

namespace skopos::runner {

// The flags of `skopos compare`, as they were typed.
struct CompareRequest {
  std::vector<std::string> sources;  // Each a run, a sweep or a results.csv, perhaps after "NAME=".
  std::vector<std::string> by;
  std::vector<std::string> metrics;  // Patterns, each perhaps with ":lower" or ":higher".
  std::optional<std::string> baseline;
  double level = 0.05;
  double margin_percent = 0;
  bool check = false;
  std::optional<std::filesystem::path> junit;
  std::optional<std::filesystem::path> out;
};

struct CompareOutcome {
  std::filesystem::path folder;
  std::optional<std::filesystem::path> junit;
  Table table;
  std::string verdict;  // One line.
  int judged = 0;
  int regressions = 0;
};

// Tests each method against the baseline, and writes the tables, plots and report. Throws
// InputError before it writes anything if something is wrong with the request.
CompareOutcome Compare(const CompareRequest& request);

}  // namespace skopos::runner
