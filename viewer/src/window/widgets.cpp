#include "window/widgets.hpp"

#include <cfloat>
#include <cmath>

namespace skopos::viewer {
namespace {

float Gap() { return std::round(Px(6)); }

ImVec2 Whole(ImVec2 point) { return {std::floor(point.x), std::floor(point.y)}; }

}  // namespace

Area Area::CutTop(float height) {
  const Area strip = {corner, {size.x, std::floor(height)}};
  corner.y += strip.size.y + Gap();
  size.y -= strip.size.y + Gap();
  return strip;
}

Area Area::CutBottom(float height) {
  size.y -= std::floor(height) + Gap();
  return {{corner.x, end().y + Gap()}, {size.x, std::floor(height)}};
}

Area Area::CutRight(float width) {
  size.x -= std::floor(width) + Gap();
  return {{end().x + Gap(), corner.y}, {std::floor(width), size.y}};
}

Panel::Panel(const std::string& name, const Area& area, bool is_bare) {
  ImGui::SetNextWindowPos(area.corner);
  ImGui::SetNextWindowSize(area.size);
  ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding,
                      is_bare ? ImVec2() : ImGui::GetStyle().WindowPadding);
  ImGui::Begin(name.c_str(), nullptr,
               ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoMove |
                   ImGuiWindowFlags_NoScrollWithMouse | ImGuiWindowFlags_NoBringToFrontOnFocus |
                   ImGuiWindowFlags_NoFocusOnAppearing | ImGuiWindowFlags_NoSavedSettings |
                   (is_bare ? ImGuiWindowFlags_NoBackground : 0));
  ImGui::PopStyleVar();
}

void Text(std::string_view text, ImU32 ink, Font font) {
  ImGui::PushFont(Face(font));
  ImGui::PushStyleColor(ImGuiCol_Text, ink);
  const std::string_view shown = text.empty() ? "" : text;
  ImGui::TextUnformatted(shown.begin(), shown.end());
  ImGui::PopStyleColor();
  ImGui::PopFont();
}

void Wrapped(std::string_view text, ImU32 ink, Font font) {
  ImGui::PushTextWrapPos();
  Text(text, ink, font);
  ImGui::PopTextWrapPos();
}

void Heading(std::string_view text) {
  ImGui::Dummy({0, Px(3)});
  Text(text, kText, Font::kBold);
}

void Tip(std::string_view text) {
  if (text.empty() || !ImGui::IsItemHovered(ImGuiHoveredFlags_AllowWhenDisabled)) return;
  if (ImGui::IsItemActive()) return;
  ImGui::PushStyleVar(ImGuiStyleVar_Alpha, 1);
  ImGui::BeginTooltip();
  ImGui::PushTextWrapPos(Px(340));
  Text(text);
  ImGui::PopTextWrapPos();
  ImGui::EndTooltip();
  ImGui::PopStyleVar();
}

bool Button(const std::string& label, ImU32 fill, float width) {
  ImGui::PushStyleColor(ImGuiCol_Button, fill);
  const bool is_coloured = fill != kRaised && fill != 0;
  ImGui::PushStyleColor(ImGuiCol_ButtonHovered, is_coloured
                                                    ? Faded(fill, 200)
                                                    : ImGui::GetColorU32(ImGuiCol_ButtonHovered));
  const bool is_pressed = ImGui::Button(label.c_str(), {width, 0});
  ImGui::PopStyleColor(2);
  const std::size_t hidden = label.rfind("##");
  MapItem(hidden == std::string::npos ? label : label.substr(hidden + 2));
  return is_pressed;
}

bool IsTyped(int key, bool with_control) {
  const ImGuiIO& io = ImGui::GetIO();
  return !io.WantTextInput && io.KeyCtrl == with_control && ImGui::IsKeyPressed(key, false);
}

ImVec2 SizeOf(std::string_view text, Font font, float wrap_width) {
  const ImFont& face = *Face(font);
  if (text.empty()) return {0, face.FontSize};
  return face.CalcTextSizeA(face.FontSize, FLT_MAX, wrap_width, text.begin(), text.end());
}

void Write(ImVec2 at, std::string_view text, ImU32 ink, Font font, float wrap_width) {
  if (text.empty()) return;
  ImGui::GetWindowDrawList()->AddText(Face(font), Face(font)->FontSize, Whole(at), ink,
                                      text.begin(), text.end(), wrap_width);
}

Area Plate(ImVec2 at, ImVec2 anchor, std::string_view text, ImU32 ink, Font font,
           float wrap_width) {
  const ImVec2 margin = ImVec2(0.5F, 0.25F) * Face(font)->FontSize;
  const ImVec2 size = SizeOf(text, font, wrap_width) + margin * 2;
  const Area plate = {Whole(at - ImVec2(anchor.x * size.x, anchor.y * size.y)), size};
  ImGui::GetWindowDrawList()->AddRectFilled(plate.corner, plate.end(), kPlate, Px(4));
  Write(plate.corner + margin, text, ink, font, wrap_width);
  return plate;
}

}  // namespace skopos::viewer
