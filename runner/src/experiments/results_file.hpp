#pragma once

#include <filesystem>
#include <functional>
#include <string>

#include "experiments/run_table.hpp"

namespace skopos::runner {

// Writes results.csv, which is the same whenever the runs are repeated, and timing.csv, which is
// not. `command_of` is given a run's number.
void SaveResults(const RunTable& table, const std::function<std::string(std::int64_t)>& command_of,
                 const std::filesystem::path& folder);

// For each setting and metric with several values: the mean with its interval, the median and the
// extremes.
void SaveSummary(const RunTable& table, const std::filesystem::path& file);

// A results.csv, with the timing.csv beside it if there is one. Throws InputError.
RunTable LoadResults(const std::filesystem::path& file);

}  // namespace skopos::runner
