#pragma once

#include <vector>

#include "skopos/core/mesh.hpp"

namespace skopos::algorithms {

// A point where the surface turns away from the eye. Seen from the origin, the silhouette's outward
// normal there is along position x tangent.
struct RimPoint {
  Eigen::Vector3f position;
  Eigen::Vector3f tangent;
};

// The edges of a mesh at which its silhouette may lie. They give the contour from any side without
// the thousands of stored views of Stoiber et al. (2022).
class Creases {
 public:
  // The mesh must be welded.
  explicit Creases(const Mesh& mesh);

  // At most `count` points, evenly spaced as seen from `eye` and no closer than `spacing_rad`.
  // Those of a concave mesh may be hidden by it, or lie inside its silhouette.
  std::vector<RimPoint> RimFrom(const Eigen::Vector3f& eye, int count, float spacing_rad) const;

 private:
  struct Edge {
    Eigen::Vector3f from;
    Eigen::Vector3f to;
    Eigen::Vector3f normal;        // Of the face that runs along it this way.
    Eigen::Vector3f other_normal;  // The opposite one, at the border of an open mesh.
  };

  std::vector<Edge> edges_;
};

}  // namespace skopos::algorithms
