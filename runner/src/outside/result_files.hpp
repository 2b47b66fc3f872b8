#pragma once

#include <filesystem>
#include <map>
#include <string>

#include "folder/results.hpp"

namespace skopos::runner {

// Each path of poses, by its file's name without the extension, such as "parts/plug".
std::map<std::string, const detail::Trajectory*> PathsByFile(const Results& results);

// The name, as above, for "camera", "robot" or a part.
std::string FileOfSubject(const std::string& subject);

// Copies a file, or a folder and all in it, as files that the user may change.
void CopyWritable(const std::filesystem::path& from, const std::filesystem::path& to);

// Copies only what an estimate/ or truth/ folder can hold.
void CopyResultFiles(const std::filesystem::path& from, const std::filesystem::path& to);

}  // namespace skopos::runner
