#pragma once

#include <map>
#include <string>
#include <vector>

#include "experiments/run_table.hpp"

namespace skopos::runner {

// The runs of one folder or file. Sources of one name are taken as one.
struct Source {
  std::string name;
  RunTable table;
};

// Reads each "PATH" or "NAME=PATH". Throws InputError.
std::vector<Source> LoadSources(const std::vector<std::string>& words);

// All the runs in one table, sorted into the methods to compare and the sequences to compare on.
struct Grouping {
  using Runs = std::map<std::int64_t, std::size_t>;  // The row of each seed.

  static constexpr const char* kCompleted = "runs.completed";  // Metrics that are 1 or 0 for a run.
  static constexpr const char* kPassed = "runs.passed";

  RunTable table;
  std::vector<std::string> methods;
  std::vector<std::string> sequences;
  std::vector<std::vector<Runs>> runs;  // By method, then sequence.
};

// Each source is a method, and the keys in `by` split it further. By default those are the options
// that some sources vary and others do not; for a lone source, all that it varies, or else its
// scenarios. Whatever else varies makes the sequences. Throws InputError.
Grouping Group(std::vector<Source> sources, const std::vector<std::string>& by);

}  // namespace skopos::runner
