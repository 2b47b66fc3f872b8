#pragma once

#include <filesystem>
#include <memory>

#include "skopos/recording/recording.hpp"

// The folder layout of the TUM RGB-D benchmark (Sturm et al. 2012).
namespace skopos::recording {

inline constexpr double kTumUnitsPerMetre = 5000;

bool IsTumFolder(const std::filesystem::path& path);
std::unique_ptr<Rig> OpenTumFolder(const std::filesystem::path& folder, const Options& options);

}  // namespace skopos::recording
