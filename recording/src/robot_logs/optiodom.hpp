#pragma once

#include <filesystem>
#include <memory>

#include "skopos/recording/recording.hpp"

// The calibration runs of Sousa et al. 2022: one run's file, a set's folder or a tree of sets. Each
// run is a leg.
namespace skopos::recording {

bool IsOptiOdom(const std::filesystem::path& path);
std::unique_ptr<Rig> OpenOptiOdom(const std::filesystem::path& path, const Options& options);

}  // namespace skopos::recording
