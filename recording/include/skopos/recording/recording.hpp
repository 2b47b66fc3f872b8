#pragma once

#include <filesystem>
#include <memory>
#include <optional>

#include "skopos/core/options.hpp"
#include "skopos/core/rig.hpp"
#include "skopos/recording/detail/bag_layout.hpp"
#include "skopos/recording/detail/csv_layout.hpp"

namespace skopos::recording {

// How to read a recording: a scenario's `recording` section.
struct Options {
  // The part to play, in seconds since the recording's first sample.
  std::optional<double> start_s;
  std::optional<double> stop_s;

  std::optional<double> depth_units_per_metre;
  double rate_hz = 30;       // Of images that have no times.
  std::optional<int> robot;  // Of an MRCLAM folder.
  CsvLayout csv;
  BagLayout bag;

  // Not keys of the section: a camera_info file that beats the recording's own calibration, and
  // whether the caller applies a wheel calibration in place of a recorded one.
  std::optional<std::filesystem::path> camera_calibration;
  bool has_wheel_calibration = false;

  void Declare(OptionSet& options);
};

// Plays a file or folder, whose kind is told from its content. Throws InputError for one that
// cannot be played; so does the rig's Next, if it meets damage that could not be seen in advance.
std::unique_ptr<Rig> Open(const std::filesystem::path& path, const Options& options = {});

}  // namespace skopos::recording
