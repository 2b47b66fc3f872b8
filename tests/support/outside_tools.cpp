#include "support/outside_tools.hpp"

#include <cstdlib>

namespace skopos::test {
namespace {

std::filesystem::path FromEnvironment(const char* name, const std::filesystem::path& otherwise) {
  const char* value = std::getenv(name);
  return value != nullptr && *value != '\0' ? value : otherwise;
}

}  // namespace

std::filesystem::path OutsideTool(std::string_view name) {
  const auto cache = FromEnvironment("XDG_CACHE_HOME", FromEnvironment("HOME", "/") / ".cache");
  return FromEnvironment("SKOPOS_TOOLS", cache / "skopos/tools") / name;
}

}  // namespace skopos::test
