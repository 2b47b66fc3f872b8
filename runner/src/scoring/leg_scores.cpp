#include "scoring/pose_pairs.hpp"
#include "scoring/scores.hpp"

namespace skopos::runner {
namespace {

constexpr std::size_t kMaxDrawnLegs = 12;

Plot::Series PathOf(const std::vector<PosePair>& pairs, Pose PosePair::* whose,
                    Plot::Series series) {
  for (const PosePair& pair : pairs) {
    series.points.emplace_back((pair.*whose).translation().head<2>());
  }
  return series;
}

void ScoreLegs(const ScoringInput& input, Scores& scores) {
  if (input.truth.legs.empty()) scores.lacking_truth.emplace_back("legs.");
  std::vector<double> errors_m;
  std::vector<double> errors_deg;
  Plot::Series ends{.style = Plot::Style::kDots};
  Plot paths{
      .title = "legs: paths from above", .x_label = "x (m)", .y_label = "y (m)", .is_map = true};
  for (const auto& [name, estimate] : input.estimate.legs) {
    const auto truth = input.truth.legs.find(name);
    if (truth == input.truth.legs.end() || truth->second.path.empty()) continue;
    const std::vector<PosePair> pairs = PairPoses(estimate.path, truth->second.path, Time()).pairs;
    if (pairs.empty()) continue;
    const Pose moved = pairs.front().truth.inverse() * pairs.back().truth;
    const Pose reckoned = pairs.front().estimate.inverse() * pairs.back().estimate;
    errors_m.push_back((moved.translation() - reckoned.translation()).norm());
    errors_deg.push_back(ToDegrees(AngleBetween(moved, reckoned)));
    ends.points.emplace_back(static_cast<double>(errors_m.size()), errors_m.back());
    if (errors_m.size() > kMaxDrawnLegs) continue;
    const bool is_first = paths.series.empty();
    paths.series.push_back(
        PathOf(pairs, &PosePair::truth,
               {is_first ? "truth" : "", Rgb{140, 140, 140}, Plot::Style::kThin}));
    paths.series.push_back(
        PathOf(pairs, &PosePair::estimate,
               {is_first ? "estimate" : "", PaletteColour(0), Plot::Style::kThin}));
  }
  if (errors_m.empty()) return;

  scores.metrics["legs.count"] = static_cast<double>(errors_m.size());
  if (errors_m.size() > 1) {
    scores.plots.push_back(std::move(paths));
    scores.plots.push_back({.title = "legs: end error",
                            .x_label = "leg, in the order of their names",
                            .y_label = "m",
                            .series = {std::move(ends)}});
  }
  scores.AddStatistics("legs.end_error_m", std::move(errors_m));
  scores.AddStatistics("legs.end_error_deg", std::move(errors_deg));
}

}  // namespace

Scorer LegScorer() {
  return {{{"legs.{end_error_m,end_error_deg}.STAT",
            "Drift from the first pose to the last, over the legs of a recording"},
           {"legs.count", "How many legs have both an estimate and a truth"}},
          &ScoreLegs};
}

}  // namespace skopos::runner
