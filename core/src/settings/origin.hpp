#pragma once

#include <filesystem>
#include <string>

#include "skopos/core/setting.hpp"

namespace skopos {

struct Setting::Origin {
  std::string name;              // As the user knows it: a path as typed, or a flag.
  std::filesystem::path folder;  // Where relative paths start.
  bool has_lines = false;
};

}  // namespace skopos
