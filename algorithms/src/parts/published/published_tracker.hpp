#pragma once

#include "parts/published/particle_filter.hpp"

namespace skopos::algorithms {

// The tracker of Hadfield (2017): a Rao-Blackwellised particle filter on depth, after Wuethrich et
// al. (2013), pulled towards colour blobs. It must be told where each part starts, and never knows
// that it has lost one.
class PublishedTracker {
 public:
  PublishedTracker(const PartTrackerOptions& options, const Knowledge& knowledge);

  bool Has(int part) const { return estimate_[part].pose.has_value(); }
  void Start(int part, const Pose& pose);

  // `frame` is as the camera gave it, which the blobs refer to, and `pinhole` is it rectified.
  void Track(const Frame& frame, const Frame& pinhole, const PartCues& cues, Random random);

  std::vector<PartEstimate> Estimates() const;

 private:
  std::vector<Link> Links(const PartCues& cues) const;

  const PartTrackerOptions& options_;
  const Knowledge& knowledge_;
  SceneScorer scorer_;
  ParticleFilter filter_;
  Scene estimate_;
  std::optional<Time> time_;
};

}  // namespace skopos::algorithms
