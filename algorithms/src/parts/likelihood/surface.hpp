#pragma once

#include <Eigen/Core>
#include <array>
#include <cstdint>
#include <vector>

#include "skopos/core/mesh.hpp"

namespace skopos::algorithms {

// A mesh as the likelihood draws it: flat, convex faces of four corners, which halves the work for
// boxes and cylinders. A triangle repeats its last corner.
struct Surface {
  static constexpr int kMaxLanes = 16;
  static constexpr int kCorners = 4;

  // The mesh must be welded.
  explicit Surface(const Mesh& mesh);

  std::vector<Eigen::Vector3f> vertices;
  std::vector<std::array<std::uint32_t, kCorners>> faces;

  // The same as [corner][axis][face], padded with empty faces to a multiple of kMaxLanes.
  std::array<std::array<std::vector<float>, 3>, kCorners> coordinates;
};

}  // namespace skopos::algorithms
