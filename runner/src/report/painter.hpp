#pragma once

#include <optional>

#include "skopos/core/camera.hpp"
#include "skopos/core/drawing.hpp"
#include "skopos/core/image.hpp"

namespace skopos::runner {

// Near is yellow and far is blue, over the range that the image mostly holds. No reading is black.
ColourImage ColourDepth(const DepthImage& depth);

// Paints a drawing in the image's or the camera's space onto a frame. Bodies become outlines.
void Paint(const Drawing& drawing, const std::optional<Intrinsics>& camera, int line_width_px,
           ColourImage& image);

}  // namespace skopos::runner
