#include <fmt/format.h>

#include "scoring/pose_pairs.hpp"
#include "scoring/scores.hpp"
#include "scoring/surface_distance.hpp"
#include "skopos/core/symmetry.hpp"

namespace skopos::runner {
namespace {

struct PartErrors {
  std::vector<double> position_mm;
  std::vector<double> rotation_deg;
  std::vector<double> add_s_mm;
  std::size_t frames = 0;  // With a true pose.
  std::size_t answered = 0;
  std::size_t close = 0;

  void Include(const PartErrors& other) {
    std::ranges::copy(other.position_mm, std::back_inserter(position_mm));
    std::ranges::copy(other.rotation_deg, std::back_inserter(rotation_deg));
    std::ranges::copy(other.add_s_mm, std::back_inserter(add_s_mm));
    frames += other.frames;
    answered += other.answered;
    close += other.close;
  }
};

// Without a part there is no shape: errors are then of the origin, and no turn is forgiven.
PartErrors Measure(const PosePairs& paired, const Part* part) {
  const Symmetry symmetry = part != nullptr ? Symmetry(part->shape, part->symmetry) : Symmetry();
  std::optional<SurfaceDistance> surface;
  if (part != nullptr && !paired.pairs.empty()) surface.emplace(*part->shape.mesh);

  PartErrors errors{.frames = paired.answers.size(), .answered = paired.Answered()};
  for (const PosePair& pair : paired.pairs) {
    const Pose estimate = symmetry.Nearest(pair.estimate, pair.truth);
    errors.position_mm.push_back(
        1e3 * (estimate * symmetry.centre() - pair.truth * symmetry.centre()).norm());
    errors.rotation_deg.push_back(ToDegrees(AngleBetween(estimate, pair.truth)));
    if (surface) errors.add_s_mm.push_back(1e3 * surface->Between(pair.truth, estimate));
  }
  errors.close =
      std::ranges::count_if(paired.answers, [&](const std::optional<std::size_t>& answer) {
        return answer && errors.position_mm[*answer] <= 10 && errors.rotation_deg[*answer] <= 10;
      });
  return errors;
}

void AddMetrics(const std::string& prefix, const PartErrors& errors, Scores& scores) {
  const auto frames = static_cast<double>(errors.frames);
  scores.AddStatistics(prefix + "position_error_mm", errors.position_mm);
  scores.AddStatistics(prefix + "rotation_error_deg", errors.rotation_deg);
  scores.AddStatistics(prefix + "add_s_mm", errors.add_s_mm);
  scores.metrics[prefix + "coverage"] = static_cast<double>(errors.answered) / frames;
  scores.metrics[prefix + "within_10mm_10deg"] = static_cast<double>(errors.close) / frames;
}

void AddSeries(const std::string& name, const Part* part, const PosePairs& paired,
               const std::vector<double>& errors, const ScoringInput& input, Plot& plot) {
  Plot::Series& series =
      plot.series.emplace_back(Plot::Series{.name = name, .breaks_at_gaps = true});
  if (part != nullptr) series.colour = part->colour;
  for (std::size_t i = 0; i < errors.size(); ++i) {
    series.points.emplace_back(input.PlotTime(paired.pairs[i].time), errors[i]);
  }
}

void ScoreParts(const ScoringInput& input, Scores& scores) {
  const auto lacks_truth = [&](const std::string& name) {
    return !input.truth.parts.contains(name) || input.truth.parts.at(name).path.empty();
  };
  for (const Part& part : input.knowledge.parts) {
    if (lacks_truth(part.name)) scores.lacking_truth.push_back(fmt::format("parts.{}.", part.name));
  }

  PartErrors all;
  bool has_truth = false;
  Plot position{.title = "Position error of each part", .x_label = "time (s)", .y_label = "mm"};
  Plot rotation{
      .title = "Rotation error of each part", .x_label = "time (s)", .y_label = "degrees"};
  for (const auto& [name, truth] : input.truth.parts) {
    if (lacks_truth(name)) continue;
    has_truth = true;
    if (input.estimate.parts.empty()) break;
    const int index = input.knowledge.FindPart(name);
    const Part* part = index >= 0 ? &input.knowledge.parts[index] : nullptr;
    const auto estimate = input.estimate.parts.find(name);
    const PosePairs paired = PairPoses(
        estimate != input.estimate.parts.end() ? estimate->second.path : detail::Trajectory(),
        truth.path, Time());
    const PartErrors errors = Measure(paired, part);
    AddMetrics(fmt::format("parts.{}.", name), errors, scores);
    AddSeries(name, part, paired, errors.position_mm, input, position);
    AddSeries(name, part, paired, errors.rotation_deg, input, rotation);
    all.Include(errors);
  }
  if (!has_truth) scores.lacking_truth.emplace_back("parts.");
  if (all.frames == 0) return;
  AddMetrics("parts.", all, scores);
  scores.plots.push_back(std::move(position));
  scores.plots.push_back(std::move(rotation));
}

}  // namespace

Scorer PartScorer() {
  const std::string parts = "{parts,parts.PART}.";
  return {{{parts + "position_error_mm.STAT", "Of the centre of the part's bounding box"},
           {parts + "rotation_error_deg.STAT", "The least among the poses that look the same"},
           {parts + "add_s_mm.STAT", "Mean distance from the true surface to the estimated one"},
           {parts + "coverage", "Share of the frames with a true pose that have an estimate"},
           {parts + "within_10mm_10deg", "Share of those frames whose estimate is that close"}},
          &ScoreParts};
}

}  // namespace skopos::runner
