#pragma once

#include <optional>

#include "parts/hybrid/aspect.hpp"

// Finds where a part really ends, along the normal of its predicted contour.
namespace skopos::algorithms {

struct Edge {
  float offset_px = 0;     // Outwards from the contour.
  bool is_colour = false;  // Else it is a step in depth, which is less sharp.

  // What lies beyond it is in front of the part, so it is that thing's edge.
  bool is_covered = false;
};

// The nearest clear edge within `reach_px`. Colour is read `colour_shift_px` away from depth.
std::optional<Edge> FindEdge(const Evidence& evidence, const ContourPoint& contour,
                             const Eigen::Vector2f& colour_shift_px, float reach_px);

// How a frame bears a pose's contour out, in shares of its length.
struct OutlineAgreement {
  double edged = 0;    // There is an edge at it.
  double spilled = 0;  // A surface like the part's, and no other body's, runs on past it.
};

OutlineAgreement InspectOutline(const Evidence& evidence, const Pose& pose);

}  // namespace skopos::algorithms
