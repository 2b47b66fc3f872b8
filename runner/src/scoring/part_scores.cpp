#include <fmt/format.h>

#include "scoring/pose_pairs.hpp"
#include "scoring/scores.hpp"
#include "scoring/sight_lines.hpp"
#include "scoring/statistics.hpp"
#include "scoring/surface_distance.hpp"
#include "skopos/core/symmetry.hpp"

namespace skopos::runner {
namespace {

// A list of numbers for each metric, by its name.
struct PartErrors {
  using Lists = std::map<std::string, std::vector<double>>;

  Lists errors;  // Each gives statistics.
  Lists marks;   // Each gives its mean.

  void Include(const PartErrors& other) {
    for (const auto& [name, list] : other.errors) {
      std::ranges::copy(list, std::back_inserter(errors[name]));
    }
    for (const auto& [name, list] : other.marks) {
      std::ranges::copy(list, std::back_inserter(marks[name]));
    }
  }

  bool IsWithin(std::size_t pair, double mm, double degrees) const {
    return errors.at("position_error_mm")[pair] <= mm &&
           errors.at("rotation_error_deg")[pair] <= degrees;
  }
};

// Without a part there is no shape: errors are then of the origin, and no turn is forgiven.
PartErrors::Lists Measure(const PosePairs& paired, const Track& truth, const Part* part) {
  const Symmetry symmetry = part != nullptr ? Symmetry(part->shape, part->symmetry) : Symmetry();
  std::optional<SurfaceDistance> surface;
  if (part != nullptr && !paired.pairs.empty()) surface.emplace(*part->shape.mesh);

  PartErrors::Lists errors;
  for (const PosePair& pair : paired.pairs) {
    const Pose estimate = symmetry.Nearest(pair.estimate, pair.truth);
    const double mm = 1e3 * (estimate * symmetry.centre() - pair.truth * symmetry.centre()).norm();
    const double degrees = ToDegrees(AngleBetween(estimate, pair.truth));
    errors["position_error_mm"].push_back(mm);
    errors["rotation_error_deg"].push_back(degrees);
    if (IsVisible(truth, pair.time)) {
      errors["visible_position_error_mm"].push_back(mm);
      errors["visible_rotation_error_deg"].push_back(degrees);
    }
    if (!surface) continue;
    errors["add_mm"].push_back(1e3 * surface->PointToPoint(pair.truth, estimate));
    errors["add_s_mm"].push_back(1e3 * surface->Between(pair.truth, estimate));
  }
  return errors;
}

// Every frame with a true pose gets each mark: 0 if it has no estimate.
void MarkFrames(const PosePairs& paired, bool has_shape, PartErrors& part) {
  constexpr double kCurveEndMm = 100;  // As in Xiang et al. (2018).
  for (const std::optional<std::size_t>& pair : paired.answers) {
    part.marks["coverage"].push_back(pair ? 1 : 0);
    part.marks["within_10mm_10deg"].push_back(pair && part.IsWithin(*pair, 10, 10) ? 1 : 0);
    part.marks["within_5cm_5deg"].push_back(pair && part.IsWithin(*pair, 50, 5) ? 1 : 0);
    if (!has_shape) continue;
    for (const std::string measure : {"add", "add_s"}) {
      const double mm = pair ? part.errors[measure + "_mm"][*pair] : kCurveEndMm;
      part.marks[measure + "_auc"].push_back(std::max(0.0, 1 - mm / kCurveEndMm));
    }
  }
}

void MarkVisibleFrames(const PosePairs& paired, const Track& truth, PartErrors& part) {
  for (std::size_t frame = 0; frame < paired.answers.size(); ++frame) {
    if (!IsVisible(truth, truth.path.poses()[frame].time)) continue;
    for (const std::string mark : {"coverage", "within_10mm_10deg"}) {
      part.marks["visible_" + mark].push_back(part.marks[mark][frame]);
    }
  }
}

void MarkRecoveries(const PosePairs& paired, const Track& truth, PartErrors& part) {
  constexpr double kPromptS = 0.5;
  for (const auto& [from, until] : FindReappearances(truth)) {
    std::optional<Time> found;
    std::size_t i =
        std::ranges::lower_bound(paired.pairs, from, {}, &PosePair::time) - paired.pairs.begin();
    for (; !found && i < paired.pairs.size() && paired.pairs[i].time <= until; ++i) {
      if (part.IsWithin(i, 10, 10)) found = paired.pairs[i].time;
    }
    const double delay_s = ToSeconds(found.value_or(until) - from);
    if (!found && delay_s < kPromptS) continue;  // It was not in view for long enough to tell.
    part.errors["recovery_delay_s"].push_back(delay_s);
    part.marks["recovered_within_500ms"].push_back(found && delay_s <= kPromptS ? 1 : 0);
  }
}

void AddMetrics(const std::string& prefix, const PartErrors& part, Scores& scores) {
  for (const auto& [name, list] : part.errors) scores.AddStatistics(prefix + name, list);
  for (const auto& [name, list] : part.marks) scores.metrics[prefix + name] = Mean(list);
  if (const auto delays = part.errors.find("recovery_delay_s"); delays != part.errors.end()) {
    scores.metrics[prefix + "reappearances"] = static_cast<double>(delays->second.size());
  }
}

// Only a simulator knows how much of a part is in view.
void NoteNoVisibility(const std::string& prefix, Scores& scores) {
  for (const char* name : {"visible_", "recover", "reappearances"}) {
    scores.lacking_truth.push_back(prefix + name);
  }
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
    PartErrors errors{Measure(paired, truth, part)};
    MarkFrames(paired, part != nullptr, errors);
    MarkVisibleFrames(paired, truth, errors);
    MarkRecoveries(paired, truth, errors);
    if (truth.statuses.empty()) {
      NoteNoVisibility(fmt::format("parts.{}.", name), scores);
      NoteNoVisibility("parts.", scores);
    }
    AddMetrics(fmt::format("parts.{}.", name), errors, scores);
    AddSeries(name, part, paired, errors.errors["position_error_mm"], input, position);
    AddSeries(name, part, paired, errors.errors["rotation_error_deg"], input, rotation);
    all.Include(errors);
  }
  if (!has_truth) scores.lacking_truth.emplace_back("parts.");
  if (all.marks.empty()) return;
  AddMetrics("parts.", all, scores);
  scores.plots.push_back(std::move(position));
  scores.plots.push_back(std::move(rotation));
}

}  // namespace

Scorer PartScorer() {
  const std::string parts = "{parts,parts.PART}.";
  return {{{parts + "position_error_mm.STAT", "Of the centre of the part's bounding box"},
           {parts + "rotation_error_deg.STAT", "The least among the poses that look the same"},
           {parts + "add_mm.STAT", "Mean distance that its points are off, allowing for symmetry"},
           {parts + "add_s_mm.STAT", "Mean distance from the true surface to the estimated one"},
           {parts + "coverage", "Share of the frames with a true pose that have an estimate"},
           {parts + "within_10mm_10deg", "Share of those frames whose estimate is that close"},
           {parts + "within_5cm_5deg", "The same"},
           {parts + "add_auc", "Area under the curve of that share against ADD, up to 10 cm"},
           {parts + "add_s_auc", "The same for ADD-S"},
           {parts + "visible_position_error_mm.STAT", "While half of the part or more is in view"},
           {parts + "visible_rotation_error_deg.STAT", "The same"},
           {parts + "visible_coverage", "The same"},
           {parts + "visible_within_10mm_10deg", "The same"},
           {parts + "reappearances", "Times that it came back into view in another place"},
           {parts + "recovery_delay_s.STAT", "From then until it was within 10 mm and 10 degrees"},
           {parts + "recovered_within_500ms", "Share of the reappearances with no longer a delay"}},
          &ScoreParts};
}

}  // namespace skopos::runner
