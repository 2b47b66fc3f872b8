#pragma once

#include <imgui.h>

#include <string>
#include <string_view>

#include "window/control_map.hpp"
#include "window/theme.hpp"

// Small pieces that the panels share. Text is shown as it is, never taken for a format.
namespace skopos::viewer {

inline ImVec2 operator+(ImVec2 a, ImVec2 b) { return {a.x + b.x, a.y + b.y}; }
inline ImVec2 operator-(ImVec2 a, ImVec2 b) { return {a.x - b.x, a.y - b.y}; }
inline ImVec2 operator*(ImVec2 a, float factor) { return {a.x * factor, a.y * factor}; }

struct Area {
  ImVec2 corner;
  ImVec2 size;

  ImVec2 end() const { return corner + size; }

  // Each cuts a strip off this area, with a gap, and returns it.
  Area CutTop(float height);
  Area CutBottom(float height);
  Area CutRight(float width);
};

// A fixed part of the window, open while this lives. A bare one has no background or margin.
class Panel {
 public:
  Panel(const std::string& name, const Area& area, bool is_bare = false);
  Panel(const Panel&) = delete;
  Panel& operator=(const Panel&) = delete;
  ~Panel() { ImGui::End(); }
};

void Text(std::string_view text, ImU32 ink = kText, Font font = Font::kPlain);
void Wrapped(std::string_view text, ImU32 ink = kText, Font font = Font::kPlain);
void Heading(std::string_view text);
void Tip(std::string_view text);  // While the last item is hovered.

// The label up to any "##" shows; the name in the control map is what follows, or else the label.
bool Button(const std::string& label, ImU32 fill = kRaised, float width = 0);

// Whether a key, by GLFW's number, was just pressed outside any text field.
bool IsTyped(int key, bool with_control = false);

ImVec2 SizeOf(std::string_view text, Font font, float wrap_width = 0);
void Write(ImVec2 at, std::string_view text, ImU32 ink, Font font, float wrap_width = 0);

// Text on a dark plate, over a picture. `anchor` is the share of the plate that is left of and
// above `at`.
Area Plate(ImVec2 at, ImVec2 anchor, std::string_view text, ImU32 ink, Font font,
           float wrap_width = 0);

}  // namespace skopos::viewer
