#pragma once

#include <string>
#include <vector>

#include "folder/results.hpp"
#include "report/plot.hpp"
#include "skopos/core/drawing.hpp"
#include "skopos/core/map.hpp"

namespace skopos::runner {

// A plot of the floor with the map's walls and landmarks, to which the functions below add.
Plot PlotFloor(std::string title, const Map& map);

// The lines and points of a Drawing in the world's frame. A label in the colour of one names it.
void AddDrawing(const Drawing& drawing, Plot& floor);

// An estimated path with covariance ellipses along it, over the true one if there is any.
void AddTrack(const std::string& name, const Track& estimate, const Track* truth, Rgb colour,
              Plot& floor);

// Adds to the first plot of the floor a stage's own robot paths, unless they are the estimate's.
void AddRivalPaths(const std::string& stage, const Results& rival, const Results& estimate,
                   std::vector<Plot>& plots);

}  // namespace skopos::runner
