#pragma once

#include <filesystem>
#include <memory>

#include "skopos/recording/recording.hpp"

// MCAP files, rosbag2 folders and ROS 1 bags: our own recordings and other programs'.
namespace skopos::recording {

bool IsBag(const std::filesystem::path& path);
std::unique_ptr<Rig> OpenBag(const std::filesystem::path& path, const Options& options);

}  // namespace skopos::recording
