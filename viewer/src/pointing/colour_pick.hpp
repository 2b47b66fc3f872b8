#pragma once

#include "skopos/core/frame.hpp"
#include "skopos/core/part.hpp"

namespace skopos::viewer {

struct Hsv {
  double hue_deg = 0;
  double saturation = 0;
  double value = 0;
};

Hsv ToHsv(Rgb colour);
bool Holds(const HsvRange& range, Rgb colour);

// The colours of the patch round a pixel, as far as it is of one hue and one surface, with room for
// shade and other light. The frame must have colour.
HsvRange LearnColour(const Frame& frame, int x, int y);

// The image with all that is outside the range made dark and grey.
ColourImage Highlight(const ColourImage& image, const HsvRange& range);

}  // namespace skopos::viewer
