#pragma once

#include <Eigen/Core>
#include <span>
#include <vector>

namespace skopos::algorithms {

// A way in which a part can lie on a table.
struct Rest {
  Eigen::Vector3d up;   // In the part's frame.
  double height_m = 0;  // Of its centre.
};

// Where the part ends up when it is set down in many orientations and rolls to a local minimum of
// its centre's height. Likelier rests come more often.
std::vector<Rest> FindRests(std::span<const Eigen::Vector3f> vertices,
                            const Eigen::Vector3d& centre);

}  // namespace skopos::algorithms
