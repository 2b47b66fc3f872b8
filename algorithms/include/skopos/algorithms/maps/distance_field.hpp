#pragma once

#include <Eigen/Geometry>
#include <span>

#include "skopos/core/image.hpp"
#include "skopos/core/map.hpp"

namespace skopos::algorithms {

// A grid over the floor that holds the distance to the nearest wall's face: negative inside a wall.
class DistanceField {
 public:
  // Distances beyond `reach_m` count as that. Throws InputError if there are no walls, or if they
  // need more than 8192 cells a side.
  explicit DistanceField(std::span<const Wall> walls, double cell_m = 0.05, double reach_m = 1);

  // Interpolated between cells. Outside the grid it is the reach.
  double At(const Eigen::Vector2d& point_m) const;

  const Eigen::AlignedBox2d& bounds() const { return bounds_; }  // Of the walls.

 private:
  Eigen::AlignedBox2d bounds_;
  Eigen::Vector2d origin_m_;  // The centre of the first cell.
  double cell_m_;
  double reach_m_;
  Image<float> distances_m_;
};

}  // namespace skopos::algorithms
