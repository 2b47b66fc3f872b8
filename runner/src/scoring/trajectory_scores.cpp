#include <fmt/format.h>

#include <Eigen/Cholesky>
#include <algorithm>

#include "report/from_above.hpp"
#include "scoring/alignment.hpp"
#include "scoring/pose_pairs.hpp"
#include "scoring/scores.hpp"

namespace skopos::runner {
namespace {

constexpr double kRelativeStepM = 1;
constexpr double kHighestPlottedNees = 50;

// What differs between a camera's path and a robot's.
struct Mover {
  std::string name;  // The start of its metrics' names.
  Time reach;        // A robot's sensors, and so its true poses, come faster than a filter answers.
  bool is_planar;
};

double Distance(const Pose& a, const Pose& b) { return (a.translation() - b.translation()).norm(); }

Plot::Series ScoreAbsolute(const std::string& name, const std::vector<PosePair>& pairs,
                           const Pose& truth_from_estimate, const ScoringInput& input,
                           Scores& scores) {
  std::vector<double> errors_m;
  Plot::Series series{.breaks_at_gaps = true};
  for (const PosePair& pair : pairs) {
    errors_m.push_back(Distance(truth_from_estimate * pair.estimate, pair.truth));
    series.points.emplace_back(input.PlotTime(pair.time), errors_m.back());
  }
  scores.AddStatistics(name, std::move(errors_m));
  return series;
}

// The error of the estimated motion from one pair to a later one.
Pose MotionError(const PosePair& from, const PosePair& to) {
  return (from.truth.inverse() * to.truth).inverse() * (from.estimate.inverse() * to.estimate);
}

void ScoreRelative(const std::string& prefix, const std::vector<PosePair>& pairs, Scores& scores) {
  std::vector<double> errors_m;
  std::vector<double> errors_deg;
  double distance_m = 0;
  double step_start_m = 0;
  const PosePair* step_start = nullptr;  // As in evo, the first step starts after one metre.
  for (std::size_t i = 1; i < pairs.size(); ++i) {
    distance_m += Distance(pairs[i - 1].truth, pairs[i].truth);
    if (distance_m - step_start_m < kRelativeStepM) continue;
    if (step_start != nullptr) {
      const Pose error = MotionError(*step_start, pairs[i]);
      errors_m.push_back(error.translation().norm());
      errors_deg.push_back(ToDegrees(AngleBetween(error, Pose::Identity())));
    }
    step_start = &pairs[i];
    step_start_m = distance_m;
  }
  scores.AddStatistics(prefix + "rpe_m", std::move(errors_m));
  scores.AddStatistics(prefix + "rpe_deg", std::move(errors_deg));
  const double end_error_m = MotionError(pairs.front(), pairs.back()).translation().norm();
  scores.metrics[prefix + "distance_m"] = distance_m;
  scores.metrics[prefix + "end_error_m"] = end_error_m;
  scores.metrics[prefix + "end_error_percent"] = 100 * end_error_m / distance_m;
}

// Absent while the covariance is singular, as at a start that is known exactly.
std::optional<double> NormalisedError(const PosePair& pair, Matrix6d covariance, bool is_planar) {
  Vector6d error;
  error << pair.estimate.translation() - pair.truth.translation(),
      VectorFromRotation(pair.estimate.linear() * pair.truth.linear().transpose());
  if (is_planar) {  // Height, roll and pitch count for nothing.
    error.segment<3>(2).setZero();
    covariance.middleRows<3>(2).setZero();
    covariance.middleCols<3>(2).setZero();
    covariance.diagonal().segment<3>(2).setOnes();
  }
  const Eigen::LLT<Matrix6d> factors(covariance);
  if (factors.info() != Eigen::Success) return std::nullopt;
  return error.dot(factors.solve(error));
}

void ScoreConsistency(const Mover& mover, const Track& estimate, const std::vector<PosePair>& pairs,
                      const ScoringInput& input, Scores& scores) {
  if (estimate.covariances.empty()) return;
  const std::string name = mover.name + ".nees";
  const double size = mover.is_planar ? 3 : 6;
  const double limit = mover.is_planar ? 7.8147 : 12.5916;  // Chi-square's 95 % points.
  std::vector<double> values;
  Plot::Series series{.name = fmt::format("NEES, up to {}", kHighestPlottedNees),
                      .style = Plot::Style::kThin,
                      .breaks_at_gaps = true};
  for (const PosePair& pair : pairs) {
    const auto covariance = estimate.covariances.find(pair.time);
    if (covariance == estimate.covariances.end()) continue;
    if (const auto error = NormalisedError(pair, covariance->second, mover.is_planar)) {
      values.push_back(*error);
      series.points.emplace_back(input.PlotTime(pair.time), std::min(*error, kHighestPlottedNees));
    }
  }
  const auto count = static_cast<double>(values.size());
  scores.metrics[name + ".coverage"] = count / static_cast<double>(pairs.size());
  if (values.empty()) return;
  const auto within = std::ranges::count_if(values, [&](double value) { return value <= limit; });
  scores.metrics[name + ".within_95"] = static_cast<double>(within) / count;
  scores.AddStatistics(name, std::move(values));

  const auto level = [&](const char* label, double value) {
    return Plot::Series{
        .name = label,
        .points = {{series.points.front().x(), value}, {series.points.back().x(), value}}};
  };
  scores.plots.push_back(
      {.title = mover.name + ": squared error over covariance",
       .x_label = "time (s)",
       .series = {series, level("honest mean", size), level("95 % should be below", limit)}});
}

void ScorePath(const Mover& mover, const Track* estimate, const Track* truth,
               const ScoringInput& input, Scores& scores) {
  const std::string prefix = mover.name + ".";
  if (truth != nullptr && truth->path.empty()) truth = nullptr;
  if (truth == nullptr) scores.lacking_truth.push_back(prefix);
  if (estimate == nullptr || truth == nullptr) return;

  const PosePairs paired = PairPoses(estimate->path, truth->path, mover.reach);
  const std::vector<PosePair>& pairs = paired.pairs;
  scores.metrics[prefix + "coverage"] =
      static_cast<double>(paired.Answered()) / static_cast<double>(paired.answers.size());
  if (pairs.empty()) return;

  Plot errors{.title = mover.name + ": position error", .x_label = "time (s)", .y_label = "m"};
  errors.series = {
      ScoreAbsolute(prefix + "position_error_m", pairs, Pose::Identity(), input, scores),
      ScoreAbsolute(prefix + "ate_m", pairs, AlignPositions(pairs), input, scores)};
  errors.series[0].name = "as estimated";
  errors.series[1].name = "after alignment";
  scores.plots.push_back(std::move(errors));
  ScoreRelative(prefix, pairs, scores);

  std::vector<double> rotation_deg;
  rotation_deg.reserve(pairs.size());
  for (const PosePair& pair : pairs) {
    rotation_deg.push_back(ToDegrees(AngleBetween(pair.estimate, pair.truth)));
  }
  scores.AddStatistics(prefix + "rotation_error_deg", std::move(rotation_deg));
  ScoreConsistency(mover, *estimate, pairs, input, scores);
}

const Track* Find(const std::optional<Track>& track) { return track ? &*track : nullptr; }

const Track* Find(const std::map<std::string, Track>& tracks, const std::string& name) {
  const auto found = tracks.find(name);
  return found != tracks.end() ? &found->second : nullptr;
}

void PlotPaths(const ScoringInput& input, Scores& scores) {
  const Results& estimate = input.estimate;
  if (!estimate.robot && !estimate.camera && estimate.robots.empty()) return;
  Plot floor = PlotFloor("Paths from above, with 95 % ellipses", input.knowledge.map);
  std::size_t count = 0;
  const auto add = [&](const std::string& name, const Track* track, const Track* truth) {
    if (track != nullptr) AddTrack(name, *track, truth, PaletteColour(count++), floor);
  };
  if (estimate.robots.empty()) add("robot", Find(estimate.robot), Find(input.truth.robot));
  for (const auto& [name, track] : estimate.robots) {
    add(name, &track, Find(input.truth.robots, name));
  }
  add("camera", Find(estimate.camera), Find(input.truth.camera));
  scores.plots.push_back(std::move(floor));
}

void ScoreTrajectories(const ScoringInput& input, Scores& scores) {
  constexpr std::chrono::milliseconds kRobotReach(250);
  PlotPaths(input, scores);
  ScorePath({"camera", Time(), false}, Find(input.estimate.camera), Find(input.truth.camera), input,
            scores);
  ScorePath({"robot", kRobotReach, true}, Find(input.estimate.robot), Find(input.truth.robot),
            input, scores);
  if (!input.truth.robot) scores.lacking_truth.emplace_back("robots.");
  for (const auto& [name, estimate] : input.estimate.robots) {
    ScorePath({"robots." + name, kRobotReach, true}, &estimate, Find(input.truth.robots, name),
              input, scores);
  }
}

}  // namespace

Scorer TrajectoryScorer() {
  const std::string who = "{camera,robot,robots.ROBOT}.";
  return {{{who + "{position_error_m,rotation_error_deg}.STAT", "As estimated, with no alignment"},
           {who + "ate_m.STAT", "Absolute trajectory error, after the best rigid alignment"},
           {who + "{rpe_m,rpe_deg}.STAT", "Relative pose error over each metre of the true path"},
           {who + "{end_error_m,end_error_percent,distance_m}",
            "Drift from the first pose to the last, and the distance between"},
           {who + "nees.STAT",
            "Squared error over covariance: an honest mean is 3 for a robot, 6 for a camera"},
           {who + "nees.within_95", "Share of the errors inside the covariance's 95 % region"},
           {who + "nees.coverage", "Share of the scored poses that have a usable covariance"},
           {who + "coverage", "Share of the true poses that have an estimate near in time"}},
          &ScoreTrajectories};
}

}  // namespace skopos::runner
