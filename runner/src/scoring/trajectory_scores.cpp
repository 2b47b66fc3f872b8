#include <fmt/format.h>

#include <Eigen/Cholesky>
#include <numbers>

#include "scoring/alignment.hpp"
#include "scoring/pose_pairs.hpp"
#include "scoring/scores.hpp"

namespace skopos::runner {
namespace {

constexpr double kRelativeStepM = 1;
constexpr int kEllipses = 16;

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
  const PosePair* step_start = &pairs.front();
  for (std::size_t i = 1; i < pairs.size(); ++i) {
    distance_m += Distance(pairs[i - 1].truth, pairs[i].truth);
    if (distance_m - step_start_m < kRelativeStepM) continue;
    const Pose error = MotionError(*step_start, pairs[i]);
    errors_m.push_back(error.translation().norm());
    errors_deg.push_back(ToDegrees(AngleBetween(error, Pose::Identity())));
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

// The region that should hold the position 95 % of the time, as seen from above.
Plot::Series Ellipse(const Pose& centre, const Matrix6d& covariance) {
  constexpr double kRadius95 = 2.4477;
  const double xx = std::sqrt(std::max(covariance(0, 0), 1e-18));
  const double yx = covariance(1, 0) / xx;
  const double yy = std::sqrt(std::max(covariance(1, 1) - yx * yx, 0.0));
  Plot::Series outline{.colour = Rgb{110, 170, 215}, .style = Plot::Style::kThin};
  for (int step = 0; step <= 32; ++step) {
    const double c = kRadius95 * std::cos(step * std::numbers::pi / 16);
    const double s = kRadius95 * std::sin(step * std::numbers::pi / 16);
    outline.points.emplace_back(centre(0, 3) + xx * c, centre(1, 3) + yx * c + yy * s);
  }
  return outline;
}

Plot PlotFromAbove(const std::string& name, const Track& estimate, const Track* truth) {
  Plot plot{
      .title = name + ": path from above", .x_label = "x (m)", .y_label = "y (m)", .is_map = true};
  const auto add_path = [&](Plot::Series series, const Track& track) {
    for (const detail::TimedPose& at : track.path.poses()) {
      series.points.emplace_back(at.pose.translation().head<2>());
    }
    plot.series.push_back(std::move(series));
  };
  if (truth != nullptr) add_path({.name = "truth", .colour = Rgb{140, 140, 140}}, *truth);
  add_path({.name = "estimate"}, estimate);
  const std::vector<detail::TimedPose>& poses = estimate.path.poses();
  for (std::size_t i = 1; i <= kEllipses && !poses.empty(); ++i) {
    const detail::TimedPose& at = poses[(poses.size() - 1) * i / kEllipses];
    const auto covariance = estimate.covariances.find(at.time);
    if (covariance != estimate.covariances.end())
      plot.series.push_back(Ellipse(at.pose, covariance->second));
  }
  return plot;
}

void ScorePath(const Mover& mover, const Track* estimate, const Track* truth,
               const ScoringInput& input, Scores& scores) {
  const std::string prefix = mover.name + ".";
  if (truth != nullptr && truth->path.empty()) truth = nullptr;
  if (truth == nullptr) scores.lacking_truth.push_back(prefix);
  if (estimate == nullptr) return;
  scores.plots.push_back(PlotFromAbove(mover.name, *estimate, truth));
  if (truth == nullptr) return;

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
  std::vector<double> nees;
  for (const PosePair& pair : pairs) {
    rotation_deg.push_back(ToDegrees(AngleBetween(pair.estimate, pair.truth)));
    const auto covariance = estimate->covariances.find(pair.time);
    if (covariance == estimate->covariances.end()) continue;
    if (const auto error = NormalisedError(pair, covariance->second, mover.is_planar))
      nees.push_back(*error);
  }
  scores.AddStatistics(prefix + "rotation_error_deg", std::move(rotation_deg));
  scores.AddStatistics(prefix + "nees", std::move(nees));
}

void ScoreTrajectories(const ScoringInput& input, Scores& scores) {
  constexpr std::chrono::milliseconds kRobotReach(250);
  const auto get = [](const std::optional<Track>& track) { return track ? &*track : nullptr; };
  ScorePath({"camera", Time(), false}, get(input.estimate.camera), get(input.truth.camera), input,
            scores);
  ScorePath({"robot", kRobotReach, true}, get(input.estimate.robot), get(input.truth.robot), input,
            scores);
  if (!input.truth.robot) scores.lacking_truth.emplace_back("robots.");
  for (const auto& [name, estimate] : input.estimate.robots) {
    const auto truth = input.truth.robots.find(name);
    ScorePath({"robots." + name, kRobotReach, true}, &estimate,
              truth != input.truth.robots.end() ? &truth->second : nullptr, input, scores);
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
           {who + "coverage", "Share of the true poses that have an estimate near in time"}},
          &ScoreTrajectories};
}

}  // namespace skopos::runner
