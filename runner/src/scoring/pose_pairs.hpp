#pragma once

#include <optional>
#include <vector>

#include "skopos/core/detail/trajectory.hpp"

namespace skopos::runner {

struct PosePair {
  Time time{};
  Pose estimate = Pose::Identity();
  Pose truth = Pose::Identity();  // Interpolated to the estimate's time.
};

struct PosePairs {
  std::vector<PosePair> pairs;  // Estimates made while the truth is not known are left out.

  // For each true pose, the index of the pair that stands for it, if there is one near in time.
  std::vector<std::optional<std::size_t>> answers;

  std::size_t Answered() const;
};

// An estimate answers the true poses within `reach`, or within half their period if that is more.
PosePairs PairPoses(const detail::Trajectory& estimate, const detail::Trajectory& truth,
                    Time reach);

}  // namespace skopos::runner
