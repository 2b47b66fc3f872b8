#pragma once

#include <memory>

#include "skopos/core/mesh.hpp"
#include "skopos/core/pose.hpp"

namespace skopos::runner {

// ADD-S (Hinterstoisser et al. 2012): the mean distance from the points of a model at one pose to
// the nearest of its points at another. The points are spread evenly over the surface, since a CAD
// model's own vertices lie only at its corners.
class SurfaceDistance {
 public:
  explicit SurfaceDistance(const Mesh& mesh);
  ~SurfaceDistance();

  double Between(const Pose& a, const Pose& b) const;

  // ADD: the mean distance that the same points move.
  double PointToPoint(const Pose& a, const Pose& b) const;

 private:
  struct Model;
  std::unique_ptr<Model> model_;
};

}  // namespace skopos::runner
