#pragma once

#include "skopos/core/pose.hpp"
#include "world/body.hpp"

namespace skopos::sim {

struct PrincipalAxes {
  Pose frame_from_axes;  // At the centre of mass.
  Eigen::Vector3d inertia_kg_m2;
};

// A distribution of mass by its moments about a frame's origin, which simply add up.
struct Mass {
  double kg = 0;
  Eigen::Vector3d first = Eigen::Vector3d::Zero();
  Eigen::Matrix3d second = Eigen::Matrix3d::Zero();

  Mass& operator+=(const Mass& other);
  Mass Scaled(double factor) const { return {kg * factor, first * factor, second * factor}; }
  Mass Moved(const Pose& new_from_old) const;
  PrincipalAxes Principal() const;
};

// For an even density. A mesh that encloses no volume counts as its bounding box.
Mass MassOf(const Body& body);

}  // namespace skopos::sim
