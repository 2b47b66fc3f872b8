#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "localisation/evidence.hpp"

namespace skopos::algorithms {
namespace {

constexpr double kCutOffSigmas = 2.5;

// Beams share the map's errors, so a scan is worth fewer independent ones than it has.
constexpr double kIndependentBeams = 20;
constexpr std::size_t kFewestBeams = 5;
constexpr double kFarM = 5;

// A search scores poses against blurred walls, and improves the best few.
constexpr double kBlurM = 0.4;
constexpr int kTriesPerClimb = 100;
constexpr double kClimbRadPerM = 0.5;

}  // namespace

ScanEvidence::ScanEvidence(std::span<const Eigen::Vector2d> points_m, const DistanceField& walls,
                           const MonteCarloOptions& options)
    : walls_(walls), sigma_m_(options.wall_sigma_m), min_fit_(options.min_fit) {
  // Beams are picked evenly along what they hit, so that a near thing that the map lacks does not
  // outvote the far walls.
  const auto width = [](const Eigen::Vector2d& point_m) {
    return std::isfinite(point_m.squaredNorm()) ? std::min(point_m.norm(), kFarM) : 0;
  };
  double spacing = 0;
  for (const Eigen::Vector2d& point_m : points_m) spacing += width(point_m) / options.beams;
  double to_go = spacing / 2;
  for (const Eigen::Vector2d& point_m : points_m) {
    to_go -= width(point_m);
    if (to_go >= 0) continue;
    points_m_.push_back(point_m);
    to_go = spacing + std::fmod(to_go, spacing);
  }
}

double ScanEvidence::size() const { return points_m_.size() < kFewestBeams ? 0 : 3; }

double ScanEvidence::Score(const PlanarPose& pose, double sigma_m) const {
  const Eigen::Matrix2d rotation = Eigen::Rotation2Dd(pose.z()).matrix();
  double sum = 0;
  for (const Eigen::Vector2d& point_m : points_m_) {
    const double distance_m = walls_.At(pose.head<2>() + rotation * point_m);
    sum += std::pow(std::min(std::abs(distance_m), kCutOffSigmas * sigma_m), 2);
  }
  const auto count = static_cast<double>(points_m_.size());
  return -sum / (2 * sigma_m * sigma_m) * std::min(kIndependentBeams / count, 1.0);
}

double ScanEvidence::LogLikelihood(const PlanarPose& pose) const { return Score(pose, sigma_m_); }

double ScanEvidence::Fit(const PlanarPose& pose) const {
  const Eigen::Matrix2d rotation = Eigen::Rotation2Dd(pose.z()).matrix();
  const auto hits = std::ranges::count_if(points_m_, [&](const Eigen::Vector2d& point_m) {
    return std::abs(walls_.At(pose.head<2>() + rotation * point_m)) < sigma_m_;
  });
  return static_cast<double>(hits) / static_cast<double>(points_m_.size());
}

double ScanEvidence::Misfit(const PlanarPose& pose) const { return Fit(pose) < min_fit_ ? 1 : 0; }

// Steps along each axis while that helps, with ever shorter steps and sharper walls.
PlanarPose ScanEvidence::Climb(PlanarPose pose) const {
  for (const double step_m : {0.2, 0.1, 0.05, 0.025}) {
    const double sigma_m = std::max(2 * step_m, sigma_m_);
    double best = Score(pose, sigma_m);
    for (int move = 0; move < 12; ++move) {
      const int axis = move / 2 % 3;
      PlanarPose step = PlanarPose::Zero();
      step[axis] = (move % 2 == 0 ? step_m : -step_m) * (axis == 2 ? kClimbRadPerM : 1);
      for (double score = 0; (score = Score(pose + step, sigma_m)) > best; pose += step) {
        best = score;
      }
    }
  }
  return pose;
}

std::vector<PlanarPose> ScanEvidence::Suggest(int count, Random& random) const {
  const Eigen::AlignedBox2d& bounds = walls_.bounds();
  std::vector<std::pair<double, PlanarPose>> tries;
  tries.reserve(count);
  for (int i = 0; i < count; ++i) {
    const PlanarPose pose{random.Uniform(bounds.min().x(), bounds.max().x()),
                          random.Uniform(bounds.min().y(), bounds.max().y()),
                          random.Uniform(-std::numbers::pi, std::numbers::pi)};
    tries.emplace_back(walls_.At(pose.head<2>()) > 0 ? Score(pose, kBlurM) : -HUGE_VAL, pose);
  }
  const auto best_end = tries.begin() + (count + kTriesPerClimb - 1) / kTriesPerClimb;
  std::partial_sort(tries.begin(), best_end, tries.end(),
                    [](const auto& a, const auto& b) { return a.first > b.first; });
  std::vector<PlanarPose> poses;
  for (auto one = tries.begin(); one != best_end; ++one) poses.push_back(Climb(one->second));
  return poses;
}

}  // namespace skopos::algorithms
