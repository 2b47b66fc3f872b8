#pragma once

#include <array>
#include <vector>

#include "skopos/core/camera.hpp"
#include "skopos/core/detail/kernels.hpp"
#include "skopos/core/devices.hpp"
#include "skopos/core/image.hpp"

namespace skopos::detail {

// Moves depth from the depth camera's viewpoint onto the colour camera's pixels. The nearest
// surface wins a pixel, and what the depth camera could not see stays blank.
class Registration {
 public:
  Registration(const DepthViewpoint& depth, const Intrinsics& colour);

  DepthImage Apply(const DepthImage& depth, Kernel kernel = Kernel::kVector) const;

 private:
  Intrinsics colour_;
  std::array<Image<float>, 3> rays_;  // Each depth pixel's point at 1 m, along the colour axes.
  Eigen::Vector3f offset_;
  int footprint_px_;  // The side of the square of colour pixels that one depth pixel covers.
  Eigen::AlignedBox2f field_;  // Outside it, a lens model may fold points back into the image.
};

}  // namespace skopos::detail
