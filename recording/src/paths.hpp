#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace skopos::recording {

// What a folder holds, without hidden entries, in the order in which people count: 2 before 10.
// Empty for anything but a folder.
std::vector<std::filesystem::path> ListFolder(const std::filesystem::path& folder);

// The entry of that lower-case name, in whatever letter case it was saved.
std::optional<std::filesystem::path> FindEntry(const std::filesystem::path& folder,
                                               std::string_view name);

std::string LowerExtension(const std::filesystem::path& file);  // With its dot.

// A file's first bytes, as many as it has. Empty for anything but a readable file.
std::string ReadStart(const std::filesystem::path& file, std::size_t count);

}  // namespace skopos::recording
