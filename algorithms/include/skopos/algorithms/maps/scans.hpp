#pragma once

#include <vector>

#include "skopos/core/camera.hpp"
#include "skopos/core/image.hpp"
#include "skopos/core/options.hpp"
#include "skopos/core/samples.hpp"

namespace skopos::algorithms {

// Where the beams that came back ended, as x and y in the base's frame, in the scan's order.
std::vector<Eigen::Vector2d> ScanPoints(const RangeScan& scan);

struct DepthScanOptions {
  int beams = 120;
  double min_height_m = 0.2;
  double max_height_m = 0.45;
  double max_range_m = 5;

  void Declare(OptionSet& options);
};

// What a level laser at the camera would read of whatever stands between the two heights. The
// camera may be pitched or turned, as long as it sees that band.
RangeScan CutScan(const DepthImage& depth, const Intrinsics& intrinsics,
                  const Pose& base_from_camera, const DepthScanOptions& options);

}  // namespace skopos::algorithms
