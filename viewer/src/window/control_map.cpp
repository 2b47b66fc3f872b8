#include "window/control_map.hpp"

#include <fmt/format.h>

#include <cstdlib>
#include <utility>

#include "skopos/core/detail/files.hpp"

namespace skopos::viewer {
namespace {

std::string lines;

const char* MapFile() {
  static const char* const kFile = std::getenv("SKOPOS_VIEW_MAP");
  return kFile;
}

}  // namespace

void MapValue(std::string_view name, std::string_view value) {
  if (MapFile() == nullptr) return;
  std::string line = fmt::format("{}\t{}", name, value);
  std::ranges::replace(line, '\n', ' ');
  lines += line + '\n';
}

void MapArea(std::string_view name, ImVec2 corner, ImVec2 size) {
  if (MapFile() == nullptr) return;
  MapValue(name, fmt::format("{} {} {} {}", corner.x, corner.y, size.x, size.y));
}

void MapItem(std::string_view name) {
  if (ImGui::IsItemVisible()) MapArea(name, ImGui::GetItemRectMin(), ImGui::GetItemRectSize());
}

void WriteMap() {
  if (MapFile() != nullptr) detail::WriteFile(MapFile(), std::exchange(lines, {}));
}

}  // namespace skopos::viewer
