#pragma once

#include <optional>
#include <span>
#include <vector>

#include "parts/likelihood/patch.hpp"
#include "parts/likelihood/pixel_model.hpp"
#include "skopos/algorithms/parts/part_tracker.hpp"

namespace skopos::algorithms {

// A frame as the likelihood reads it: sampled on the coarser grid of a camera with no distortion,
// with all that does not depend on a hypothesis worked out once.
class Observation {
 public:
  Observation(const PartTrackerOptions::Pixels& options, int stride_px, int parts);

  // `blobs` is empty, or has an entry for each part.
  void Update(Time time, const DepthImage& depth, const Intrinsics& camera,
              std::span<const std::optional<Blob>> blobs);

  const Intrinsics& grid() const { return grid_; }
  const PixelModel& model() const { return model_; }
  const OcclusionDrift& drift() const { return drift_; }

  // A pixel with no reading has 0, 0 and 1, which makes every depth as likely as any other.
  const Patch& depth_m() const { return depth_m_; }
  const Patch& sharpness_per_m() const { return sharpness_per_m_; }  // 1 / (sigma sqrt 2).
  const Patch& tail() const { return tail_; }

  // How much likelier each pixel's colour is on this part than elsewhere; 1 if it is not known.
  const Patch& colour_odds(int part) const { return colour_odds_[part]; }

 private:
  void LayOutGrid(const Intrinsics& camera);
  void SampleDepth(const DepthImage& depth);
  void SampleColour(const Image<std::uint8_t>& mask, Patch& odds) const;

  PartTrackerOptions::Pixels options_;
  int stride_px_;
  PixelModel model_;
  OcclusionDrift drift_;
  std::optional<Time> time_;

  Intrinsics camera_;
  Intrinsics grid_;
  std::vector<int> sources_;  // In a patch's order, the frame's pixel for each; -1 for none.
  Patch depth_m_;
  Patch sharpness_per_m_;
  Patch tail_;
  std::vector<Patch> colour_odds_;
};

}  // namespace skopos::algorithms
