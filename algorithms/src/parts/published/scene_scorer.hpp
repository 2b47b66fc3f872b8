#pragma once

#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "parts/likelihood/kernels.hpp"
#include "parts/likelihood/observation.hpp"
#include "parts/model/part_model.hpp"

namespace skopos::algorithms {

// What one hypothesis holds about one part.
struct Placement {
  std::optional<Pose> pose;  // camera_from_part; absent while it is lost.

  // The excess probability of occlusion over OcclusionDrift::unseen, as of the last frame. Pixels
  // outside the part's window are forgotten. Copies of a hypothesis share it; null is all zeros.
  std::shared_ptr<const Patch> occlusion;

  // This frame's score at this pose with no other part near it in the image, once worked out. It
  // keeps the cost of parts that lie apart linear in their number.
  std::optional<double> score_alone;

  void MoveTo(const std::optional<Pose>& new_pose) {
    pose = new_pose;
    score_alone.reset();
  }
};

using Scene = std::vector<Placement>;  // One for each part.

// Judges hypotheses against the latest frame. The const functions may run on several threads.
class SceneScorer {
 public:
  SceneScorer(const PartTrackerOptions& options, const Knowledge& knowledge,
              LikelihoodKernels kernels = SimdKernels());

  // The frame must have no distortion.
  void Observe(const Frame& frame, const PartCues& cues);

  // The log-likelihood of all parts in one depth buffer, less the penalties.
  double Score(Scene& scene) const;

  // Folds the frame into the scene's occlusion maps. Once a frame, after all scoring.
  void CorrectOcclusion(Scene& scene) const;

  const std::vector<PartModel>& models() const { return models_; }

 private:
  struct Canvas;

  Canvas& Draw(const Scene& scene, bool skip_known) const;
  double ScorePart(const Scene& scene, int part, const Patch& rendering, Patch& occlusion) const;
  double Penalty(const Scene& scene) const;

  PartTrackerOptions::Penalties penalties_;
  LikelihoodKernels kernels_;
  std::vector<PartModel> models_;
  std::vector<std::pair<int, int>> exclusive_pairs_;  // The parts that cannot overlap.
  int stride_px_;
  Observation observation_;
  std::optional<Time> time_;
  std::optional<Table> table_;
};

}  // namespace skopos::algorithms
