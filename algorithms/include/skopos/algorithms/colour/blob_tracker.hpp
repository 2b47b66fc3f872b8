#pragma once

#include <Eigen/Geometry>
#include <vector>

#include "skopos/algorithms/colour/blobs.hpp"

namespace skopos::algorithms {

// Comments give the symbols of Hadfield (2017); Declare gives the meanings.
struct BlobTrackerOptions {
  BlobOptions blobs;
  double margin_px = 5;          // a.
  double growth_px = 2;          // g.
  double velocity_factor = 0.5;  // k.

  void Declare(OptionSet& options);
};

// Tells several parts of one colour apart by following each one's box through the image (Hadfield
// 2017, algorithm 2). They start at the largest regions, from left to right, once there are enough.
class BlobTracker {
 public:
  BlobTracker(const BlobTrackerOptions& options, const HsvRange& range, int parts);

  // One blob for each part. Its confidence is 1 for a region of its own, 0.5 for its share of one,
  // and 0 while it is hidden or has not started. Its outline is its box.
  std::vector<Blob> Track(const ColourImage& image);

 private:
  struct Target {
    Eigen::AlignedBox2d box;
    Eigen::Vector2d velocity_px = Eigen::Vector2d::Zero();
  };

  BlobTrackerOptions options_;
  HsvRange range_;
  int parts_;
  std::vector<Target> targets_;
};

}  // namespace skopos::algorithms
