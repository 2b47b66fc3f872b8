#pragma once

#include <array>
#include <optional>

// The patterns of ArUco's dictionary 4x4_250 (Garrido-Jurado et al. 2014).
namespace skopos::detail {

inline constexpr int kMarkerCells = 6;  // Along a side, with the black border.

// Rows from the top; true is white.
using MarkerPattern = std::array<std::array<bool, kMarkerCells>, kMarkerCells>;

MarkerPattern PatternOfMarker(int id);

// Only an exact match counts, turned any way: one pattern in four is a single cell from a marker.
std::optional<int> IdentifyMarker(MarkerPattern pattern);

}  // namespace skopos::detail
