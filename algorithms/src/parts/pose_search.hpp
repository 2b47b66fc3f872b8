#pragma once

#include <optional>
#include <span>

#include "parts/scene_scorer.hpp"

// Searches for one part's pose while the others stand still.
namespace skopos::algorithms {

// Climbs the score by a compass search along the part's own axes (Hooke and Jeeves 1961), and
// returns the new score. Each round tries every axis both ways. The step is how far the part's
// surface moves, so that one length suits shifts and turns.
double RefinePose(const SceneScorer& scorer, int part, double first_step_m, int rounds,
                  Scene& scene);

// The point of a part's surface at the middle of its blob, if there is depth there.
std::optional<Eigen::Vector3d> SurfacePoint(const Blob& blob, const Frame& frame);

// Poses in many orientations that would show their surface at that point.
std::vector<Pose> PosesBehind(const SceneScorer& scorer, int part, const Eigen::Vector3d& point,
                              Random random);

// Refines the most promising of some rough guesses and returns the best scene. There must be one.
Scene SearchFrom(const SceneScorer& scorer, int part, std::span<const Pose> guesses,
                 const Scene& scene);

}  // namespace skopos::algorithms
