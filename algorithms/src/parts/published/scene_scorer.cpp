#include "parts/published/scene_scorer.hpp"

#include <algorithm>

namespace skopos::algorithms {
namespace {

// Every pair but those whose shapes overlap when they are joined, as a simplified peg and hole do.
std::vector<std::pair<int, int>> ExclusivePairs(const Knowledge& knowledge,
                                                const std::vector<PartModel>& models) {
  std::vector<std::pair<int, int>> pairs;
  for (int b = 0; b < std::ssize(models); ++b) {
    for (int a = 0; a < b; ++a) pairs.emplace_back(a, b);
  }
  for (const Structure& product : knowledge.Products()) {
    for (const Connection& connection : product.connections) {
      const int a = knowledge.FindPart(connection.parts[0]);
      const int b = knowledge.FindPart(connection.parts[1]);
      if (a >= 0 && b >= 0 &&
          models[a].solid().Intersects(models[b].solid(), connection.first_from_second)) {
        std::erase(pairs, std::pair(std::min(a, b), std::max(a, b)));
      }
    }
  }
  return pairs;
}

}  // namespace

// A thread's working memory. Each part's rendering keeps only the pixels where it is in front.
struct SceneScorer::Canvas {
  std::vector<Window> windows;
  std::vector<bool> is_alone;
  std::vector<Patch> renderings;
  Patch occlusion;
};

SceneScorer::SceneScorer(const PartTrackerOptions& options, const Knowledge& knowledge,
                         LikelihoodKernels kernels)
    : penalties_(options.penalties),
      kernels_(kernels),
      stride_px_(options.stride_px),
      observation_(options) {
  for (const Part& part : knowledge.parts) models_.emplace_back(part, options);
  exclusive_pairs_ = ExclusivePairs(knowledge, models_);
}

void SceneScorer::Observe(const Frame& frame, const PartCues& cues) {
  observation_.Advance(std::max(0.0, ToSeconds(frame.time - time_.value_or(frame.time))));
  time_ = frame.time;
  const Intrinsics grid = GridOf(*frame.intrinsics, stride_px_);
  observation_.Sample(*frame.depth, *frame.intrinsics, stride_px_, {0, 0, grid.width, grid.height});
  table_ = cues.table;
}

SceneScorer::Canvas& SceneScorer::Draw(const Scene& scene, bool skip_known) const {
  thread_local Canvas canvas;
  const std::size_t count = scene.size();
  canvas.windows.assign(count, {});
  canvas.is_alone.assign(count, true);
  canvas.renderings.resize(count);
  for (std::size_t i = 0; i < count; ++i) {
    if (scene[i].pose) canvas.windows[i] = models_[i].WindowOn(observation_.grid(), *scene[i].pose);
    for (std::size_t j = 0; j < i; ++j) {
      if (canvas.windows[i].Overlap(canvas.windows[j]).empty()) continue;
      canvas.is_alone[i] = canvas.is_alone[j] = false;
    }
  }
  for (std::size_t i = 0; i < count; ++i) {
    if (!scene[i].pose || (skip_known && canvas.is_alone[i] && scene[i].score_alone)) {
      canvas.renderings[i].Reset({});
      continue;
    }
    models_[i].Render(kernels_, observation_.grid(), *scene[i].pose, canvas.windows[i],
                      canvas.renderings[i]);
    for (std::size_t j = 0; j < i; ++j) HideEachOther(canvas.renderings[j], canvas.renderings[i]);
  }
  return canvas;
}

double SceneScorer::ScorePart(const Scene& scene, int part, const Patch& rendering,
                              Patch& occlusion) const {
  const Patch blank;
  const Patch& old_occlusion = scene[part].occlusion ? *scene[part].occlusion : blank;
  return kernels_.score(observation_, rendering, old_occlusion, occlusion);
}

// Hadfield 2017, equations 4.48-4.50.
double SceneScorer::Penalty(const Scene& scene) const {
  const bool any_intersect = std::ranges::any_of(exclusive_pairs_, [&](const auto& pair) {
    const auto [a, b] = pair;
    return scene[a].pose && scene[b].pose &&
           models_[a].solid().Intersects(models_[b].solid(),
                                         scene[a].pose->inverse() * *scene[b].pose);
  });
  double penalty = any_intersect ? penalties_.intersection : 0;
  for (std::size_t i = 0; table_ && i < scene.size(); ++i) {
    if (!scene[i].pose) continue;
    penalty += penalties_.below_table_per_m * models_[i].DepthUnder(*table_, *scene[i].pose);
  }
  return penalty;
}

double SceneScorer::Score(Scene& scene) const {
  Canvas& canvas = Draw(scene, /*skip_known=*/true);
  double log_likelihood = 0;
  for (int i = 0; i < std::ssize(scene); ++i) {
    std::optional<double>& known = scene[i].score_alone;
    if (canvas.is_alone[i] && known) {
      log_likelihood += *known;
      continue;
    }
    const double score = ScorePart(scene, i, canvas.renderings[i], canvas.occlusion);
    if (canvas.is_alone[i]) known = score;
    log_likelihood += score;
  }
  return log_likelihood - Penalty(scene);
}

void SceneScorer::CorrectOcclusion(Scene& scene) const {
  const Canvas& canvas = Draw(scene, /*skip_known=*/false);
  for (int i = 0; i < std::ssize(scene); ++i) {
    auto corrected = std::make_shared<Patch>();
    ScorePart(scene, i, canvas.renderings[i], *corrected);
    scene[i].occlusion = std::move(corrected);
    scene[i].score_alone.reset();
  }
}

}  // namespace skopos::algorithms
