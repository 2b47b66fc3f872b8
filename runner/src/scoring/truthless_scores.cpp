#include "scoring/truthless_scores.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "scoring/scores.hpp"
#include "session/wiring.hpp"
#include "skopos/core/estimates.hpp"

namespace skopos::runner {
namespace {

constexpr int kFramesPerComparison = 15;
constexpr int kShrink = 2;
constexpr double kOccluderM = 0.02;  // What is this far in front of a part is something else.
constexpr std::size_t kMinPixels = 10;

constexpr Time kSpell = std::chrono::seconds(1);
constexpr std::size_t kMinPoses = 6;
constexpr double kRestM = 0.002;  // Between the means of a spell's halves.

Eigen::Vector3d MeanOf(std::span<const Eigen::Vector3d> points) {
  return std::accumulate(points.begin(), points.end(), Eigen::Vector3d::Zero().eval()) /
         static_cast<double>(points.size());
}

// The RMS distance from their mean; absent if they were on the move.
std::optional<double> JitterAtRest(std::span<const Eigen::Vector3d> positions_m) {
  const std::size_t half = positions_m.size() / 2;
  if (positions_m.size() < kMinPoses ||
      (MeanOf(positions_m.first(half)) - MeanOf(positions_m.last(half))).norm() > kRestM) {
    return std::nullopt;
  }
  const Eigen::Vector3d mean = MeanOf(positions_m);
  double squares = 0;
  for (const Eigen::Vector3d& position : positions_m) squares += (position - mean).squaredNorm();
  return std::sqrt(squares / static_cast<double>(positions_m.size() - 1));
}

// These metrics are measured during a run, and a run that has none of them has not missed them.
void LeaveUnjudged(const ScoringInput& /*input*/, Scores& scores) {
  scores.lacking_truth.insert(scores.lacking_truth.end(), {"no_truth.", "devices."});
}

}  // namespace

TruthlessScores::TruthlessScores(const Scenario& scenario) : knowledge_(scenario.knowledge) {
  const auto is_given = [&](std::string_view type) {
    return std::ranges::any_of(scenario.pipeline,
                               [&](const StageUse& stage) { return Provides(stage, type); });
  };
  if (is_given(PartPose::kTypeName)) subjects_ += knowledge_.parts.size();
  if (is_given(CameraPose::kTypeName)) ++subjects_;
}

void TruthlessScores::BeginFrame(const Frame& frame) {
  frame_ = frame;
  ++frames_;
}

void TruthlessScores::Add(const Value& estimate) {
  if (const auto* camera = estimate.As<CameraPose>()) {
    Follow("", estimate.time(), camera->world_from_camera.translation());
  }
  const auto* pose = estimate.As<PartPose>();
  if (pose == nullptr) return;
  const Part& part = knowledge_.parts[std::max(knowledge_.FindPart(estimate.subject()), 0)];
  const Mesh& mesh = *part.shape.mesh;
  Follow(part.name, estimate.time(), pose->camera_from_part * mesh.Bounds().center());
  if (frames_ % kFramesPerComparison == 1 && frame_.depth && frame_.intrinsics &&
      estimate.time() == frame_.time) {
    Compare(mesh, pose->camera_from_part);
  }
}

void TruthlessScores::Follow(const std::string& subject, Time time,
                             const Eigen::Vector3d& position_m) {
  Spell& spell = spells_[subject];
  if (spell.frame == frames_) return;
  spell.frame = frames_;
  ++tracked_;
  if (time - spell.start >= kSpell) {
    if (const auto jitter_m = JitterAtRest(spell.positions_m))
      jitters_mm_.push_back(1e3 * *jitter_m);
    spell.positions_m.clear();
    spell.start = time;
  }
  spell.positions_m.push_back(position_m);
}

void TruthlessScores::Compare(const Mesh& mesh, const Pose& camera_from_part) {
  const Intrinsics& camera = *frame_.intrinsics;
  if (!raster_) {
    Intrinsics pinhole =
        camera.Resized((camera.width + 1) / kShrink, (camera.height + 1) / kShrink);
    pinhole.distortion = {};
    raster_.emplace(pinhole, detail::RasterOptions{.with_ids = false});
  }
  raster_->Clear();
  raster_->Draw(std::array{detail::PlacedMesh{&mesh, camera_from_part}});

  std::vector<double> gaps_m;
  const Intrinsics& pinhole = raster_->camera();
  for (int y = 0; y < pinhole.height; ++y) {
    for (int x = 0; x < pinhole.width; ++x) {
      if (raster_->inverse_depth()(x, y) <= 0) continue;
      const double drawn_m = 1 / raster_->inverse_depth()(x, y);
      const Eigen::Vector2i at =
          camera.Project(pinhole.Unproject({x, y})).array().round().cast<int>();
      const double seen_m =
          frame_.depth->Contains(at.x(), at.y()) ? (*frame_.depth)(at.x(), at.y()) : 0;
      if (seen_m > 0 && seen_m > drawn_m - kOccluderM) gaps_m.push_back(std::abs(seen_m - drawn_m));
    }
  }
  if (gaps_m.size() < kMinPixels) return;
  const auto middle = gaps_m.begin() + std::ssize(gaps_m) / 2;
  std::ranges::nth_element(gaps_m, middle);
  residuals_mm_.push_back(1e3 * *middle);
}

void TruthlessScores::Report(Metrics& metrics) const {
  if (subjects_ == 0 || frames_ == 0) return;
  Scores scores;
  scores.metrics["no_truth.tracked_share"] =
      static_cast<double>(tracked_) /
      (static_cast<double>(frames_) * static_cast<double>(subjects_));
  scores.AddStatistics("no_truth.depth_residual_mm", residuals_mm_);
  scores.AddStatistics("no_truth.jitter_at_rest_mm", jitters_mm_);
  metrics.merge(scores.metrics);
}

Scorer LiveScorer() {
  return {
      {{"no_truth.depth_residual_mm.STAT",
        "Without truth: how far measured depth is from a part where it is estimated"},
       {"no_truth.jitter_at_rest_mm.STAT",
        "Without truth: the scatter of a part or camera over a second in which it stays put"},
       {"no_truth.tracked_share",
        "Without truth: the share of frames that have a pose, right or wrong"},
       {"devices.ROBOT.{received,dropped,corrupt,gaps}", "How a real camera or base has fared"}},
      &LeaveUnjudged};
}

}  // namespace skopos::runner
