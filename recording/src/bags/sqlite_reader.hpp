#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

#include "bags/bag_file.hpp"

namespace skopos::recording {

inline constexpr std::string_view kSqliteMagic = "SQLite format 3";

// A .db3 file of rosbag2. `name` stands for it in messages.
std::unique_ptr<BagFile> OpenSqliteBag(const std::filesystem::path& file, std::string name,
                                       Catalogue& catalogue);

}  // namespace skopos::recording
