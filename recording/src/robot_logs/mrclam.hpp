#pragma once

#include <filesystem>
#include <memory>

#include "skopos/recording/recording.hpp"

// One robot of a UTIAS multi-robot data set (Leung et al. 2011). Its landmarks are a given.
namespace skopos::recording {

bool IsMrclam(const std::filesystem::path& path);
std::unique_ptr<Rig> OpenMrclam(const std::filesystem::path& folder, const Options& options);

}  // namespace skopos::recording
