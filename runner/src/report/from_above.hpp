#pragma once

#include <optional>
#include <string>

#include "folder/results.hpp"
#include "report/plot.hpp"
#include "skopos/core/drawing.hpp"
#include "skopos/core/map.hpp"

namespace skopos::runner {

// A plot of the floor with the map's walls and landmarks, to which the functions below add.
Plot PlotFloor(std::string title, const Map& map);

// The lines and points of a Drawing in the world's frame. A label in the colour of one names it.
void AddDrawing(const Drawing& drawing, Plot& floor);

// A path, broken wherever the pose was not known for a while.
void AddPath(const detail::Trajectory& path, const Plot::Series& look, Plot& floor);

// An estimated path with covariance ellipses along it, over the true one if there is any.
void AddTrack(const std::string& name, const Track& estimate, const Track* truth, Rgb colour,
              Plot& floor);

}  // namespace skopos::runner
