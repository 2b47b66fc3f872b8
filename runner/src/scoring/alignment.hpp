#pragma once

#include <vector>

#include "scoring/pose_pairs.hpp"

namespace skopos::runner {

// The rotation nearest to a matrix, in the sense of least squares.
Eigen::Matrix3d NearestRotation(const Eigen::Matrix3d& matrix);

// The truth_from_estimate that brings the positions closest (Umeyama 1991, without scale).
Pose AlignPositions(const std::vector<PosePair>& pairs);

}  // namespace skopos::runner
