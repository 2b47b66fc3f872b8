#pragma once

#include "parts/hybrid/evidence.hpp"

namespace skopos::algorithms {

// Where a part is expected. It decides whatever the frame leaves open.
struct Prior {
  Pose pose = Pose::Identity();
  double position_sigma_m = 0.02;
  double rotation_sigma_rad = 0.3;

  Vector6d Weights() const {  // The inverse variance of each number of a step.
    Vector6d sigmas;
    sigmas << Eigen::Vector3d::Constant(position_sigma_m),
        Eigen::Vector3d::Constant(rotation_sigma_rad);
    return sigmas.array().square().inverse();
  }
};

struct Fit {
  Pose pose = Pose::Identity();
  Matrix6d information = Matrix6d::Zero();  // About a step from that pose, from this frame alone.
};

// Fits a pose to the frame by Gauss-Newton steps on two terms, after Stoiber et al. (2022): the
// distance of depth readings from the part's tangent planes, and that of edges from its contour.
// Both are robust, with a scale that shrinks from round to round. The colour image may be a little
// off the depth image, by calibration or timing; that shift is solved for too.
Fit Refine(const Evidence& evidence, const PartTrackerOptions::Refinement& options,
           const Pose& start, Prior prior);

}  // namespace skopos::algorithms
