#pragma once

#include "skopos/core/image.hpp"
#include "skopos/runner/detail/strokes.hpp"

namespace skopos::runner {

// Paints strokes with no display, as the report and the video need.
void Paint(Strokes strokes, float letter_px, ColourImage& image);

}  // namespace skopos::runner
