#pragma once

#include <string>

#include "skopos/core/drawing.hpp"
#include "skopos/core/estimates.hpp"
#include "skopos/core/map.hpp"

// The Drawings that stand in the world's frame.
namespace skopos::runner {

// The region of the floor that should hold a position 95 % of the time.
Drawing::Line DrawEllipse(const Eigen::Vector3d& centre, const Matrix6d& covariance, Rgb colour);

// A disc with a line ahead, and a pyramid. Each has its ellipse if it has a covariance.
Drawing DrawRobot(const std::string& name, const RobotPose& pose, Rgb colour);
Drawing DrawCamera(const std::string& name, const CameraPose& pose, Rgb colour);

// The outline of each wall on the floor, and the landmarks as points with their names.
Drawing DrawMap(const Map& map);

}  // namespace skopos::runner
