#pragma once

#include <vector>

#include "skopos/core/mesh.hpp"

namespace skopos::detail {

struct OrientedPoint {
  Eigen::Vector3f position;
  Eigen::Vector3f normal;  // Of its triangle.
};

double SurfaceArea(const Mesh& mesh);

// Points spread evenly by area, always the same for one mesh. They are in the order of the
// triangles, so every n-th of them is an even spread too.
std::vector<OrientedPoint> SampleOriented(const Mesh& mesh, int count);

// Only their positions.
Eigen::Matrix3Xd SampleSurface(const Mesh& mesh, int count);

}  // namespace skopos::detail
