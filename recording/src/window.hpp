#pragma once

#include <filesystem>
#include <memory>

#include "skopos/recording/recording.hpp"

namespace skopos::recording {

// The part of a recording from the options' start to their stop. Its progress is that through the
// whole recording. Throws InputError for a start past the end.
std::unique_ptr<Rig> KeepWindow(std::unique_ptr<Rig> rig, const Options& options, Time duration,
                                const std::filesystem::path& path);

}  // namespace skopos::recording
