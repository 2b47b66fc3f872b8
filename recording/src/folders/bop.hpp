#pragma once

#include <filesystem>
#include <memory>

#include "skopos/recording/recording.hpp"

// A scene folder of the BOP benchmark (Hodan et al. 2018), or a data set that has only one.
namespace skopos::recording {

bool IsBopFolder(const std::filesystem::path& path);
std::unique_ptr<Rig> OpenBopFolder(const std::filesystem::path& folder, const Options& options);

}  // namespace skopos::recording
