#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "skopos/core/detail/trajectory.hpp"
#include "skopos/core/symmetry.hpp"
#include "skopos/runner/detail/score_run.hpp"

namespace skopos::runner {

// One body's path, as estimated and as an outside system saw it.
struct PathPair {
  const detail::Trajectory* estimate = nullptr;
  const detail::Trajectory* truth = nullptr;
  Symmetry symmetry;
};

// estimate(t) = ours_from_truth * truth(t + clock offset) * marker_from_body, as nearly as can be.
struct FrameFit {
  Pose ours_from_truth = Pose::Identity();
  std::vector<Pose> marker_from_body;  // One for each path.
  double misfit = 0;  // The logarithm of mean position error times mean rotation error.
};

// Robust least squares, on up to `max_poses` of each path. All share one frame, and what is not
// chosen stays the identity. Absent if hardly any times are in common.
std::optional<FrameFit> FitFrames(std::span<const PathPair> paths, Time clock_offset,
                                  const FitChoice& choice, std::size_t max_poses);

}  // namespace skopos::runner
