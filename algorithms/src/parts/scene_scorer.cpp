#include "parts/scene_scorer.hpp"

#include <algorithm>
#include <numbers>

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

Agreement AgreementOf(const Observation& observation, int part, const Patch& inverse_depth) {
  constexpr float kThreeSigma = 3 / std::numbers::sqrt2_v<float>;
  const Window& window = inverse_depth.window();
  Agreement counts;
  int total = 0;
  for (int y = window.top; y < window.bottom; ++y) {
    for (int x = window.left; x < window.right; ++x) {
      const float measured_m = *observation.depth_m().At(x, y);
      if (*inverse_depth.At(x, y) <= 0 || measured_m <= 0) continue;
      const float t =
          (1 / *inverse_depth.At(x, y) - measured_m) * *observation.sharpness_per_m().At(x, y);
      ++total;
      if (t < -kThreeSigma) ++counts.contradicted;
      if (std::abs(t) <= kThreeSigma && *observation.colour_odds(part).At(x, y) >= 1) {
        ++counts.supporting;
      }
    }
  }
  total = std::max(total, 1);
  return {counts.supporting / total, counts.contradicted / total};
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
      observation_(options.pixels, options.stride_px, static_cast<int>(knowledge.parts.size())) {
  for (const Part& part : knowledge.parts) models_.emplace_back(part, options);
  exclusive_pairs_ = ExclusivePairs(knowledge, models_);
}

void SceneScorer::Observe(const Frame& frame, const PartCues& cues) {
  observation_.Update(frame.time, *frame.depth, *frame.intrinsics, cues.blobs);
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
  return kernels_.score(observation_, part, rendering, old_occlusion, occlusion);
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

std::vector<Agreement> SceneScorer::Inspect(const Scene& scene) const {
  const Canvas& canvas = Draw(scene, /*skip_known=*/false);
  std::vector<Agreement> agreements(scene.size());
  for (int i = 0; i < std::ssize(scene); ++i) {
    agreements[i] = AgreementOf(observation_, i, canvas.renderings[i]);
  }
  return agreements;
}

double SceneScorer::CentreBehindSurface(int part, const Pose& pose) const {
  const PartModel& model = models_[part];
  Patch rendering;
  model.Render(kernels_, observation_.grid(), pose, model.WindowOn(observation_.grid(), pose),
               rendering);
  double sum = 0;
  int covered = 0;
  for (const float inverse_depth : rendering.values()) {
    sum += inverse_depth;
    covered += inverse_depth > 0 ? 1 : 0;
  }
  return covered > 0 ? model.Centre(pose).z() - covered / sum : 0;
}

}  // namespace skopos::algorithms
