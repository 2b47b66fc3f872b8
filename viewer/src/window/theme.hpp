#pragma once

#include <imgui.h>

#include "skopos/core/image.hpp"

namespace skopos::viewer {

inline constexpr ImU32 kGround = IM_COL32(13, 15, 20, 255);
inline constexpr ImU32 kPanel = IM_COL32(24, 28, 36, 255);
inline constexpr ImU32 kRaised = IM_COL32(40, 46, 58, 255);
inline constexpr ImU32 kText = IM_COL32(228, 232, 238, 255);
inline constexpr ImU32 kSoftText = IM_COL32(148, 158, 174, 255);
inline constexpr ImU32 kPlate = IM_COL32(10, 12, 16, 190);  // Behind text on a picture.

// From Okabe and Ito (2008). None of them is ever the only sign: each comes with a word or shape.
inline constexpr ImU32 kAccent = IM_COL32(86, 180, 233, 255);
inline constexpr ImU32 kGood = IM_COL32(40, 190, 150, 255);
inline constexpr ImU32 kDoubt = IM_COL32(240, 190, 60, 255);
inline constexpr ImU32 kBad = IM_COL32(240, 115, 40, 255);

inline ImU32 Ink(Rgb colour, int opacity = 255) {
  return IM_COL32(colour.r, colour.g, colour.b, opacity);
}

inline ImU32 Faded(ImU32 ink, int opacity) {
  return (ink & ~IM_COL32_A_MASK) | (static_cast<ImU32>(opacity) << IM_COL32_A_SHIFT);
}

// Sets the style and loads the fonts, for a screen of `scale` times the usual density.
void ApplyTheme(float scale);

// A length in pixels of the usual density, on this screen.
float Px(float length);

enum class Font { kPlain, kSmall, kBold, kLarge };
ImFont* Face(Font font);

}  // namespace skopos::viewer
