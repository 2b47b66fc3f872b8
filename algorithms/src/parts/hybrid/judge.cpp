#include "parts/hybrid/judge.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>

namespace skopos::algorithms {
namespace {

// A wrong colour just cancels what a right depth earns, so that a hand is no better than nothing.
constexpr float kLeastOdds = 0.003F;
constexpr float kGreatestOdds = 9;

float OddsOf(float chance) {
  const float odds = chance / std::max(1 - chance, 0.01F);
  return std::clamp(odds * odds, kLeastOdds, kGreatestOdds);
}

Window WindowAbout(const Intrinsics& grid, const Eigen::AlignedBox3d& centres, double reach_m) {
  constexpr double kNearestM = 0.05;
  Eigen::AlignedBox2d rays;
  for (int corner = 0; corner < 8; ++corner) {
    const Eigen::Vector3d centre =
        centres.corner(static_cast<Eigen::AlignedBox3d::CornerType>(corner));
    const double depth_m = std::max(centre.z(), kNearestM);
    for (const double side : {-reach_m, reach_m}) {
      rays.extend(((centre.head<2>().array() + side) / depth_m).matrix());
    }
  }
  return WindowOver(grid, rays);
}

}  // namespace

Judge::Judge(const Evidence& evidence, const PartTrackerOptions& options,
             const Eigen::AlignedBox3d& centres, double reach_m)
    : evidence_(evidence),
      below_table_per_m_(options.penalties.below_table_per_m / kPenaltyCells),
      observation_(options) {
  const Window window = WindowAbout(evidence.grid(), centres, reach_m);
  const int stride_px = evidence.stride_px();
  observation_.Sample(evidence.sight().depth(), evidence.sight().camera(), stride_px, window);
  for (int y = window.top; y < window.bottom; ++y) {
    for (int x = window.left; x < window.right; ++x) {
      const Eigen::Vector2i pixel(x * stride_px, y * stride_px);
      const bool is_explained = evidence.IsExplained(pixel, *observation_.depth_m().At(x, y));
      *observation_.odds().At(x, y) = is_explained ? kLeastOdds : OddsOf(evidence.ChanceOf(pixel));
    }
  }
}

double Judge::Score(const Pose& pose) const {
  thread_local Patch rendering;
  thread_local Patch occlusion;
  const PartModel& model = evidence_.model();
  const Window window = model.WindowOn(evidence_.grid(), pose).Overlap(observation_.window());
  model.Render(kernels_, evidence_.grid(), pose, window, rendering);
  const double score =
      kernels_.score(observation_, rendering, Patch(), occlusion) / evidence_.typical_cells();
  const std::optional<Table>& table = evidence_.sight().table();
  return table ? score - below_table_per_m_ * model.DepthUnder(*table, pose) : score;
}

void Judge::Score(std::span<Hypothesis> hypotheses) const {
  constexpr std::size_t kGrain = 64;
  tbb::parallel_for(tbb::blocked_range<std::size_t>(0, hypotheses.size(), kGrain),
                    [&](const tbb::blocked_range<std::size_t>& range) {
                      for (std::size_t i = range.begin(); i < range.end(); ++i) {
                        hypotheses[i].score = Score(hypotheses[i].pose);
                      }
                    });
}

std::vector<Hypothesis> BestApart(const PartModel& model, std::vector<Hypothesis> hypotheses,
                                  int count, double apart_m, std::vector<Pose> avoided) {
  const auto considered = std::min(std::ssize(hypotheses), std::ptrdiff_t{8} * count);
  std::ranges::partial_sort(hypotheses, hypotheses.begin() + considered, std::greater(),
                            &Hypothesis::score);
  std::vector<Hypothesis> best;
  for (int i = 0; i < considered && std::ssize(best) < count; ++i) {
    const auto is_near = [&](const Pose& pose) {
      return model.Distance(pose, hypotheses[i].pose) < apart_m;
    };
    if (std::ranges::any_of(avoided, is_near)) continue;
    best.push_back(hypotheses[i]);
    avoided.push_back(hypotheses[i].pose);
  }
  return best;
}

}  // namespace skopos::algorithms
