#pragma once

#include <Eigen/Geometry>

#include "parts/likelihood/patch.hpp"
#include "parts/likelihood/pixel_model.hpp"
#include "skopos/algorithms/parts/part_tracker.hpp"

namespace skopos::algorithms {

// The camera whose pixel (x, y) is a pinhole camera's (x, y) times the stride. Its sides are
// rounded up to whole bands.
Intrinsics GridOf(const Intrinsics& camera, int stride_px);

// The part of a grid that holds a box of rays with z = 1. Empty if they are out of view.
Window WindowOver(const Intrinsics& grid, const Eigen::AlignedBox2d& rays);

// A window of a frame as the likelihood reads it: sampled on a coarser grid, with all that does not
// depend on a hypothesis worked out once.
class Observation {
 public:
  explicit Observation(const PartTrackerOptions& options);

  // The camera must have no distortion. The window is on its grid.
  void Sample(const DepthImage& depth, const Intrinsics& camera, int stride_px,
              const Window& window);

  void Advance(double seconds) { drift_.Advance(seconds); }

  const Intrinsics& grid() const { return grid_; }
  const Window& window() const { return depth_m_.window(); }
  const PixelModel& model() const { return model_; }
  const OcclusionDrift& drift() const { return drift_; }

  // A pixel with no reading has 0, 0 and 1, which makes every depth as likely as any other.
  const Patch& depth_m() const { return depth_m_; }
  const Patch& sharpness_per_m() const { return sharpness_per_m_; }  // 1 / (sigma sqrt 2).
  const Patch& tail() const { return tail_; }

  // How much likelier all but its depth makes it that a pixel shows the part. Sample leaves 1.
  const Patch& odds() const { return odds_; }
  Patch& odds() { return odds_; }

 private:
  PixelModel model_;
  OcclusionDrift drift_;
  Intrinsics grid_;
  Patch depth_m_;
  Patch sharpness_per_m_;
  Patch tail_;
  Patch odds_;
};

// The depth at a pixel; 0 if it is outside the image or has no finite reading.
inline float ReadingAt(const DepthImage& depth, int x, int y) {
  constexpr float kFarthestM = 1000;
  const float z = depth.Contains(x, y) ? depth(x, y) : 0;
  return z > 0 && z < kFarthestM ? z : 0;
}

}  // namespace skopos::algorithms
