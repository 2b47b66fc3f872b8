#pragma once

#include <functional>

#include "parts/blob_input.hpp"
#include "parts/hybrid/track.hpp"

namespace skopos::algorithms {

// What the other parts mean for one.
struct Company {
  std::function<bool(const Pose&)> collides;  // Whether it would intersect one at that pose.
  bool has_missing_twin = false;              // One like it may turn up beside it.
};

// Looks for a part near its prediction: draws particles there, draws more about the best, refines
// the prediction and the best few, and keeps whichever then scores highest. Absent if the frame
// does not show the part there.
std::optional<Sighting> Follow(const Evidence& evidence, const PartTrackerOptions& options,
                               const PartTrack& track, const BlobInput& blob,
                               const Company& company, Random random);

}  // namespace skopos::algorithms
