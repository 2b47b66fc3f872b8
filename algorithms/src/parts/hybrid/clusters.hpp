#pragma once

#include <vector>

#include "parts/hybrid/colour_model.hpp"
#include "parts/hybrid/sight.hpp"

namespace skopos::algorithms {

// A patch of surface that nothing known accounts for.
struct Cluster {
  std::vector<Eigen::Vector3f> points;
  double area_m2 = 0;  // As the camera sees it.

  Eigen::Vector3d Centroid() const;
  Cluster Within(const Eigen::Vector3f& centre, double radius_m) const;
};

// The connected patches, of at least that area, that no body owns and whose colour may be the
// part's. `colours` may be null. The table is left out unless `includes_table` is set.
std::vector<Cluster> FindClusters(const Sight& sight, const ColourModel* colours,
                                  double least_area_m2, bool includes_table);

}  // namespace skopos::algorithms
