#pragma once

#include <Eigen/Core>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "skopos/core/end_offset.hpp"

// UMBmark's table of runs: what a user measured by tape, and a run's umbmark.csv.
namespace skopos::detail {

struct UmbmarkRun {
  int pass = 1;
  EndOffset offset;                            // Against the geometry that its pass began with.
  std::optional<Eigen::Vector2d> corrected_m;  // Against the calibration.
};

// As an estimate, it is written to umbmark.csv and plotted.
struct UmbmarkRuns {
  static constexpr std::string_view kTypeName = "umbmark-runs";
  std::vector<UmbmarkRun> runs;  // In the order of their passes.
};

// Rows with no side get `side_m`. Throws InputError, naming file and line.
UmbmarkRuns LoadUmbmarkRuns(const std::filesystem::path& file, double side_m);

std::string FormatUmbmarkRuns(const UmbmarkRuns& table);

}  // namespace skopos::detail
