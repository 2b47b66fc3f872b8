#pragma once

#include <span>

#include "parts/hybrid/evidence.hpp"

namespace skopos::algorithms {

struct Hypothesis {
  Pose pose = Pose::Identity();
  double score = 0;
};

// Scores one part's poses by the pixel likelihood of Wuethrich et al. (2013), with each pixel
// weighted by its colour and by whether something else explains it.
class Judge {
 public:
  // Only what lies within `reach_m` of the box of centres, as the camera sees it, can earn a score.
  Judge(const Evidence& evidence, const PartTrackerOptions& options,
        const Eigen::AlignedBox3d& centres, double reach_m);

  // The log-likelihood for each pixel of a typical silhouette: about 7 for a part in full view, 0
  // for a hidden one and -5 for one in empty space. Sinking into the table costs more.
  double Score(const Pose& pose) const;

  // Fills in the scores, on several threads if there are many.
  void Score(std::span<Hypothesis> hypotheses) const;

  // The penalties are stated for a part of this many pixels.
  static constexpr double kPenaltyCells = 100;

 private:
  const Evidence& evidence_;
  double below_table_per_m_;
  LikelihoodKernels kernels_ = SimdKernels();
  Observation observation_;
};

// The best hypotheses, best first, that are at least `apart_m` from each other and from `avoided`.
std::vector<Hypothesis> BestApart(const PartModel& model, std::vector<Hypothesis> hypotheses,
                                  int count, double apart_m, std::vector<Pose> avoided = {});

}  // namespace skopos::algorithms
