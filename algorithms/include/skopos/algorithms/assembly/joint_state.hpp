#pragma once

#include <array>
#include <string>
#include <string_view>

#include "skopos/core/pose.hpp"

namespace skopos::algorithms {

// Two things that are joined, or are near to it. The subject is their JointName. It is published
// for every frame in which that is so, and once more, with a score of 0, when it ceases to be.
struct JointState {
  static constexpr std::string_view kTypeName = "joint-state";

  std::array<std::string, 2> parts;  // One may be a fixture.

  // Exactly joined. Of all such poses that look the same, the nearest to the estimated ones.
  Pose first_from_second = Pose::Identity();

  bool connected = false;
  double score = 0;  // 1 near the joined position, and falling towards 0 with distance.
};

}  // namespace skopos::algorithms
