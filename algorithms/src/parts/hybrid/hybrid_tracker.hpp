#pragma once

#include "parts/hybrid/joints.hpp"
#include "parts/hybrid/roster.hpp"

namespace skopos::algorithms {

// Follows each part with particles and a local optimiser, searches for those that it cannot follow,
// and holds connected ones together. Parts meet only through the pixels that they claim, so the
// cost grows linearly with their number.
class HybridTracker {
 public:
  // The knowledge must outlive the tracker.
  HybridTracker(const PartTrackerOptions& options, const Knowledge& knowledge);

  // `frame` is as the camera gave it, which the blobs refer to, and `pinhole` is it rectified.
  std::vector<PartEstimate> Track(const Frame& frame, const Frame& pinhole, const PartCues& cues,
                                  Random random);

 private:
  void FollowAll(const Frame& frame, const PartCues& cues, Random random);
  std::optional<Tie> TieOf(const JointState& joint) const;
  void HoldTogether(const std::vector<Tie>& ties);
  void Conclude(int part);
  std::vector<PartEstimate> Report();

  const Knowledge& knowledge_;
  Roster roster_;
  int frames_ = 0;
};

}  // namespace skopos::algorithms
