#pragma once

#include <filesystem>
#include <memory>

#include "skopos/recording/recording.hpp"

// A user's own table of time with wheel readings or poses, laid out as Options::csv says.
namespace skopos::recording {

bool IsCsvLog(const std::filesystem::path& path);
std::unique_ptr<Rig> OpenCsvLog(const std::filesystem::path& file, const Options& options);

}  // namespace skopos::recording
