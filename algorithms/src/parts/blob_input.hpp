#pragma once

#include "parts/model/part_model.hpp"

namespace skopos::algorithms {

// Where a part's blob puts its centre (Hadfield 2017, equations 4.38-4.40).
struct BlobInput {
  Eigen::Vector3d centre = Eigen::Vector3d::Zero();
  double confidence = 0;  // 0 if there is no blob, or no depth at it.
};

// The blob shows the part's surface; `pose` tells how far behind that its centre is.
BlobInput InputFromBlob(const Frame& frame, const PartCues& cues, int part, const PartModel& model,
                        const Pose& pose);

// The middle of the surface that a part shows at a pose, less its centre.
Eigen::Vector3d ShownOffset(const PartModel& model, const Pose& pose);

}  // namespace skopos::algorithms
