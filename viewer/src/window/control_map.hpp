#pragma once

#include <imgui.h>

#include <string_view>

// With SKOPOS_VIEW_MAP=FILE, each drawing writes where the controls are and what they show, so that
// a script can work the window. A line is NAME, a tab, and either "X Y WIDTH HEIGHT" or a value.
namespace skopos::viewer {

void MapArea(std::string_view name, ImVec2 corner, ImVec2 size);
void MapItem(std::string_view name);  // ImGui's last, if it is in view.
void MapValue(std::string_view name, std::string_view value);
void WriteMap();

}  // namespace skopos::viewer
