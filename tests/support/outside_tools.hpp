#pragma once

#include <gtest/gtest.h>

#include <filesystem>
#include <string_view>

namespace skopos::test {

// A path under the folder that scripts/outside_tools.sh fills. It may not exist.
std::filesystem::path OutsideTool(std::string_view name);

inline constexpr std::string_view kOutsidePython = "python/bin/python";  // With rosbags and evo.
inline constexpr std::string_view kNodeModules = "node/node_modules";    // With @mcap/core.

}  // namespace skopos::test

// As in SKIP_WITHOUT_TOOL("python/bin/evo_ape").
#define SKIP_WITHOUT_TOOL(name)                                    \
  if (!std::filesystem::exists(::skopos::test::OutsideTool(name))) \
  GTEST_SKIP() << "scripts/outside_tools.sh has not installed " << (name)
