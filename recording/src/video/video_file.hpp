#pragma once

#include <filesystem>
#include <memory>

#include "skopos/recording/recording.hpp"

// A video as a colour camera. Each frame has its own time, counted from the file's start.
namespace skopos::recording {

bool IsVideoFile(const std::filesystem::path& path);
std::unique_ptr<Rig> OpenVideoFile(const std::filesystem::path& file, const Options& options);

}  // namespace skopos::recording
