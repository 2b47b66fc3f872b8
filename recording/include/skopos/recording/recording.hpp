#pragma once

#include <filesystem>
#include <memory>
#include <optional>

#include "skopos/core/options.hpp"
#include "skopos/core/rig.hpp"
#include "skopos/recording/detail/csv_layout.hpp"

namespace skopos::recording {

// How to read a recording: a scenario's `recording` section.
struct Options {
  std::optional<double> depth_units_per_metre;
  std::optional<int> robot;  // Of an MRCLAM folder.
  CsvLayout csv;

  // A camera_info file that beats the recording's own calibration. Not a key of the section.
  std::optional<std::filesystem::path> camera_calibration;

  void Declare(OptionSet& options);
};

// Plays a file or folder, whose kind is told from its content. Throws InputError for one that
// cannot be played; so does the rig's Next, if it meets damage that could not be seen in advance.
std::unique_ptr<Rig> Open(const std::filesystem::path& path, const Options& options = {});

}  // namespace skopos::recording
