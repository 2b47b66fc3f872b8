#pragma once

#include <filesystem>

// Checks made before any work, so that nothing of the user's is lost.
namespace skopos::recording {

// Throws InputError if the file cannot be made, or is there and is not to be replaced.
void CheckNewFile(const std::filesystem::path& file, bool overwrite);

// Throws InputError if the file is the recording, or one of the files in its folder.
void CheckApart(const std::filesystem::path& file, const std::filesystem::path& recording);

}  // namespace skopos::recording
