#include "parts/pose_search.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>

#include "skopos/core/trace.hpp"

namespace skopos::algorithms {
namespace {

// Axes 0 to 2 are shifts, and 3 to 5 turns.
Vector6d StepAlong(const PartModel& model, const Pose& pose, int axis, double step_m) {
  Vector6d step = Vector6d::Zero();
  if (axis < 3) {
    step.head<3>() = step_m * pose.linear().col(axis);
  } else {
    Eigen::Vector3d lever_m = model.bounds().sizes() / 2;
    lever_m[axis - 3] = 0;
    step[axis] = step_m / std::max(lever_m.norm(), 2 * std::abs(step_m));
  }
  return step;
}

}  // namespace

double RefinePose(const SceneScorer& scorer, int part, double first_step_m, int rounds,
                  Scene& scene) {
  const PartModel& model = scorer.models()[part];
  double best = scorer.Score(scene);
  const auto improves = [&](int axis, double step_m) {
    const Placement before = scene[part];
    scene[part].MoveTo(model.Stepped(*before.pose, StepAlong(model, *before.pose, axis, step_m)));
    const double score = scorer.Score(scene);
    if (score <= best) {
      scene[part] = before;
      return false;
    }
    best = score;
    return true;
  };
  Vector6d steps_m = Vector6d::Constant(first_step_m);
  for (int round = 0; round < rounds; ++round) {
    for (int axis = 0; axis < 6; ++axis) {
      if (axis >= 3 && !model.ShowsTurnAbout(axis - 3)) continue;
      double& step_m = steps_m[axis];
      if (!improves(axis, step_m)) step_m *= improves(axis, -step_m) ? -1 : 0.6;
    }
  }
  return best;
}

std::optional<Eigen::Vector3d> SurfacePoint(const Blob& blob, const Frame& frame) {
  constexpr int kReachPx = 4;
  const DepthImage& depth = *frame.depth;
  const Eigen::Array2d size(depth.width(), depth.height());
  if (!(blob.confidence > 0 && (blob.centre_px.array() >= 0).all() &&
        (blob.centre_px.array() < size).all())) {
    return std::nullopt;
  }
  const Eigen::Vector2i centre = blob.centre_px.cast<int>();
  std::vector<float> depths_m;
  for (int y = centre.y() - kReachPx; y <= centre.y() + kReachPx; ++y) {
    for (int x = centre.x() - kReachPx; x <= centre.x() + kReachPx; ++x) {
      if (depth.Contains(x, y) && depth(x, y) > 0) depths_m.push_back(depth(x, y));
    }
  }
  if (depths_m.empty()) return std::nullopt;
  const auto median = depths_m.begin() + std::ssize(depths_m) / 2;
  std::ranges::nth_element(depths_m, median);
  return frame.intrinsics->Unproject(blob.centre_px, *median);
}

std::vector<Pose> PosesBehind(const SceneScorer& scorer, int part, const Eigen::Vector3d& point,
                              Random random) {
  constexpr int kOrientations = 200;
  std::vector<Pose> poses(kOrientations);
  for (Pose& pose : poses) {
    pose = MakePose(Eigen::Vector3d::Zero(), Eigen::Quaterniond{random.Normal(), random.Normal(),
                                                                random.Normal(), random.Normal()});
    pose.translation() = point - scorer.models()[part].Centre(pose);
    pose.translation() += point / point.z() * scorer.CentreBehindSurface(part, pose);
  }
  return poses;
}

Scene SearchFrom(const SceneScorer& scorer, int part, std::span<const Pose> guesses,
                 const Scene& scene) {
  SKOPOS_ZONE("search for a part");
  constexpr std::size_t kFinalists = 4;
  struct Candidate {
    Scene scene;
    double score = 0;
  };
  std::vector<Candidate> candidates(guesses.size(), {scene});
  tbb::parallel_for(std::size_t{0}, guesses.size(), [&](std::size_t i) {
    candidates[i].scene[part] = {.pose = guesses[i]};
    candidates[i].score = scorer.Score(candidates[i].scene);
  });
  std::ranges::stable_sort(candidates, std::greater(), &Candidate::score);
  candidates.resize(std::min(candidates.size(), kFinalists));
  tbb::parallel_for(std::size_t{0}, candidates.size(), [&](std::size_t i) {
    for (const double step_m : {0.016, 0.008, 0.004}) {
      candidates[i].score = RefinePose(scorer, part, step_m, 5, candidates[i].scene);
    }
  });
  return std::ranges::max_element(candidates, {}, &Candidate::score)->scene;
}

}  // namespace skopos::algorithms
