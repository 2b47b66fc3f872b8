#pragma once

#include <Eigen/Core>

#include "skopos/core/mesh.hpp"

namespace skopos::detail {

// Points spread evenly by area, the same at every call. Every so many of them are spread evenly
// too.
Eigen::Matrix3Xd SampleSurface(const Mesh& mesh, int count);

}  // namespace skopos::detail
