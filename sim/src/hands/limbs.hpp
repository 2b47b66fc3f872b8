#pragma once

#include <span>
#include <vector>

#include "skopos/core/mesh.hpp"
#include "skopos/core/pose.hpp"

// The shapes and the kinematics that an arm is made of.
namespace skopos::sim {

// A cone with round ends, from a joint at the origin to one along z.
Mesh MakeBone(double length_m, double first_radius_m, double last_radius_m, int segments);

// A box about its centre, with all its edges well rounded.
Mesh MakeCushion(const Eigen::Vector3d& size_m);

// The frames of bones laid end to end from `base`, and bent alike at every joint, towards `bulge`,
// so that the last ends at `tip`. If they cannot reach it they point at it.
std::vector<Pose> Curl(std::span<const double> lengths_m, const Eigen::Vector3d& base,
                       const Eigen::Vector3d& tip, const Eigen::Vector3d& bulge);

}  // namespace skopos::sim
