#include "window/theme.hpp"

#include <cmath>

#include "skopos/runner/detail/painting.hpp"

namespace skopos::viewer {
namespace {

// Latin, Greek, Cyrillic, polytonic Greek, punctuation, arrows, relations, shapes and ticks.
constexpr std::array<ImWchar, 17> kLetters = {0x0020, 0x017F, 0x0370, 0x045F, 0x1F00, 0x1FFF,
                                              0x2010, 0x203A, 0x2190, 0x21BB, 0x2212, 0x2265,
                                              0x25A0, 0x25CF, 0x2713, 0x2717, 0};

float screen_scale = 1;

void LoadFonts() {
  ImFontAtlas& atlas = *ImGui::GetIO().Fonts;
  atlas.Clear();
  for (const auto& [size, is_bold] : {std::pair(15.F, false), std::pair(13.F, false),
                                      std::pair(15.F, true), std::pair(26.F, false)}) {
    ImFontConfig config;
    config.SizePixels = std::round(Px(size));
    config.OversampleH = screen_scale < 1.5F ? 2 : 1;
    config.RasterizerMultiply = 1.15F;
    if (const auto file = runner::FindFont(is_bold)) {
      atlas.AddFontFromFileTTF(file->c_str(), config.SizePixels, &config, kLetters.data());
    } else {
      atlas.AddFontDefault(&config);
    }
  }
}

void SetColours(ImGuiStyle& style) {
  const auto set = [&](ImU32 ink, std::initializer_list<ImGuiCol> uses) {
    for (const ImGuiCol use : uses) style.Colors[use] = ImGui::ColorConvertU32ToFloat4(ink);
  };
  set(kText, {ImGuiCol_Text});
  set(kSoftText, {ImGuiCol_TextDisabled});
  set(kPanel, {ImGuiCol_WindowBg, ImGuiCol_Tab});
  set(IM_COL32(32, 37, 47, 250), {ImGuiCol_PopupBg});
  set(0, {ImGuiCol_ChildBg, ImGuiCol_ScrollbarBg});
  set(kRaised, {ImGuiCol_FrameBg, ImGuiCol_Button, ImGuiCol_Header, ImGuiCol_Separator,
                ImGuiCol_TitleBgActive, ImGuiCol_TableBorderLight});
  set(IM_COL32(56, 65, 82, 255), {ImGuiCol_FrameBgHovered, ImGuiCol_ButtonHovered,
                                  ImGuiCol_HeaderHovered, ImGuiCol_ScrollbarGrab, ImGuiCol_Border});
  set(IM_COL32(44, 88, 120, 255),
      {ImGuiCol_FrameBgActive, ImGuiCol_ButtonActive, ImGuiCol_HeaderActive, ImGuiCol_SliderGrab});
  set(kAccent, {ImGuiCol_CheckMark, ImGuiCol_SliderGrabActive});
  set(Faded(kAccent, 90), {ImGuiCol_TextSelectedBg});
}

}  // namespace

void ApplyTheme(float scale) {
  screen_scale = scale;
  LoadFonts();
  ImGuiStyle& style = ImGui::GetStyle() = ImGuiStyle();
  style.WindowPadding = {10, 9};
  style.FramePadding = {8, 5};
  style.ItemSpacing = {6, 6};
  style.CellPadding = {3, 2};
  style.IndentSpacing = 12;
  style.ScrollbarSize = 10;
  style.WindowBorderSize = 0;
  style.WindowRounding = style.PopupRounding = 6;
  style.FrameRounding = style.GrabRounding = 4;
  style.ScaleAllSizes(scale);
  SetColours(style);
}

float Px(float length) { return length * screen_scale; }

ImFont* Face(Font font) { return ImGui::GetIO().Fonts->Fonts[static_cast<int>(font)]; }

}  // namespace skopos::viewer
