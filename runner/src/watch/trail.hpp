#pragma once

#include <memory>
#include <vector>

#include "skopos/core/camera.hpp"
#include "skopos/core/drawing.hpp"

namespace skopos::runner {

// The way that something has come. The longer it gets, the farther apart its points are.
class Trail {
 public:
  void Add(const Eigen::Vector3d& position_m);
  std::shared_ptr<const Drawing> Draw(Rgb colour) const;

  // Whether it has left the spot where it began.
  bool has_moved() const { return points_.size() > 2; }

 private:
  std::vector<Eigen::Vector3d> points_;  // The last follows the latest position.
  double spacing_m_ = 0.005;
};

// The pyramid that a camera sees, up to `length_m`, in the camera's space.
Drawing DrawFrustum(const Intrinsics& camera, double length_m, Rgb colour);

}  // namespace skopos::runner
