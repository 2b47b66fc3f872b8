#pragma once

#include <Eigen/Core>

#include "parts/likelihood/observation.hpp"
#include "parts/likelihood/patch.hpp"
#include "parts/likelihood/surface.hpp"

namespace skopos::algorithms {

// Takes a point of a surface to (x z, y z, z), with x and y counted from a window's corner.
using Projection = Eigen::Matrix<float, 3, 4>;

// Faces that are seen edge on have no usable plane. This is twice the area, in pixels.
inline constexpr float kMinFaceArea = 1e-4F;

// Keeps a pixel's probability of occlusion from rounding to 0 or 1, where no evidence could move
// it.
inline constexpr float kLeastDoubt = 1e-6F;

// The two inner loops of the likelihood.
struct LikelihoodKernels {
  // Draws inverse depth into a cleared patch. The whole surface must be in front of the camera.
  void (*render)(const Surface& surface, const Projection& projection, Patch& inverse_depth);

  // The log-likelihood ratio of the pixels that a part covers, against the background. Carries the
  // last frame's occlusion map over to the rendering's window, predicts it and corrects it
  // (Hadfield 2017, equations 4.44-4.45). Maps hold the excess over OcclusionDrift::unseen.
  // The rendering's window must lie within the observation's.
  double (*score)(const Observation& observation, const Patch& inverse_depth,
                  const Patch& old_occlusion, Patch& occlusion);
};

// For the widest vectors that this processor has.
LikelihoodKernels SimdKernels();

// The reference that those are tested and timed against.
LikelihoodKernels ScalarKernels();

}  // namespace skopos::algorithms
