#include <fmt/format.h>

#include <algorithm>

#include "skopos/algorithms/markers/markers.hpp"
#include "skopos/core/detail/aruco.hpp"

namespace skopos::algorithms {
namespace {

using detail::kMarkerCells;

constexpr double kA4WidthMm = 210;
constexpr double kA4HeightMm = 297;
constexpr double kMarginSides = 0.15;  // The white that a detector needs all round.
constexpr double kCaptionMm = 20;

}  // namespace

// One path, in cells, so that no hairline shows between neighbours.
std::string MarkerPath(int id) {
  const detail::MarkerPattern pattern = detail::PatternOfMarker(id);
  std::string path;
  for (int row = 0; row < kMarkerCells; ++row) {
    for (int column = 0; column < kMarkerCells; ++column) {
      if (!pattern[row][column]) path += fmt::format("M{} {}h1v1h-1z", column, row);
    }
  }
  return path;
}

std::string MarkerSheet(int id, double size_m) {
  const double side_mm = size_m * 1000;
  const double paper_mm = side_mm * (1 + 2 * kMarginSides);
  const double width_mm = std::max(kA4WidthMm, paper_mm);
  const double height_mm = std::max(kA4HeightMm, paper_mm + 2 * kCaptionMm);
  return fmt::format(
      R"svg(<svg xmlns="http://www.w3.org/2000/svg" width="{width:g}mm" height="{height:g}mm" viewBox="0 0 {width:g} {height:g}">
<style>@page {{ size: {width:g}mm {height:g}mm; margin: 0 }}</style>
<rect width="{width:g}" height="{height:g}" fill="white"/>
<path transform="translate({left:g} {top:g}) scale({cell:g})" d="{cells}"/>
<text x="{middle:g}" y="{caption:g}" font-family="sans-serif" font-size="4" text-anchor="middle" fill="grey">ArUco 4x4_250, id {id}. Print at 100 %: the black square must measure {side:g} mm.</text>
</svg>
)svg",
      fmt::arg("width", width_mm), fmt::arg("height", height_mm),
      fmt::arg("left", (width_mm - side_mm) / 2), fmt::arg("top", (height_mm - side_mm) / 2),
      fmt::arg("cell", side_mm / kMarkerCells), fmt::arg("cells", MarkerPath(id)),
      fmt::arg("middle", width_mm / 2), fmt::arg("caption", height_mm - kCaptionMm / 2),
      fmt::arg("id", id), fmt::arg("side", side_mm));
}

}  // namespace skopos::algorithms
