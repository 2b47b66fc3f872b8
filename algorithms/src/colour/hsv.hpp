#pragma once

#include "skopos/core/part.hpp"

namespace skopos::algorithms {

struct Hsv {
  double hue_deg = 0;
  double saturation = 0;
  double value = 0;
};

Hsv ToHsv(Rgb colour);
bool Contains(const HsvRange& range, Rgb colour);

// Whether no detector could tell two parts apart by colour.
bool HaveOneColour(const Part& a, const Part& b);

}  // namespace skopos::algorithms
