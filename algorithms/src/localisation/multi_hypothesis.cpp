#include "localisation/multi_hypothesis.hpp"

#include <fmt/format.h>

#include <Eigen/LU>
#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "localisation/spread.hpp"
#include "skopos/core/error.hpp"

namespace skopos::algorithms {
namespace {

// A point seen once puts the robot on a circle, which this many Gaussians cover.
constexpr int kHeadings = 36;
constexpr double kHeadingStepRad = 2 * std::numbers::pi / kHeadings;

// Of false sightings, over range and bearing: one in twenty, anywhere in 5 m by 2 rad.
constexpr double kFalseDensity = 0.005;

// Against the likeliest. The truth has to outlast two false sightings that suit a rival.
constexpr double kLeastWeight = 1e-10;

}  // namespace

MultiHypothesis::MultiHypothesis(const LandmarkOptions& options, std::vector<Landmark> landmarks,
                                 const RobotPrior& prior)
    : options_(options),
      landmarks_(std::move(landmarks)),
      wheel_sigmas_(prior.wheel_sigmas),
      is_found_(prior.start.has_value()) {
  if (prior.start) branches_.push_back({LandmarkFilter(options, *prior.start, wheel_sigmas_)});
}

void MultiHypothesis::Move(const Motion& motion) {
  displacement_.Add(motion);
  if (displacement_.IsLong()) CatchUp();
}

void MultiHypothesis::CatchUp() {
  for (Branch& branch : branches_) branch.filter.Move(displacement_);
  displacement_ = {};
}

std::optional<Innovation> MultiHypothesis::See(const Sighting& sighting) {
  const std::span<const Landmark> candidates = Candidates(sighting, landmarks_);
  if (candidates.empty()) return std::nullopt;
  CatchUp();
  if (branches_.empty() || doubt_.IsLost()) {
    Seed(sighting, candidates);
    return std::nullopt;
  }
  Split(sighting, candidates);
  doubt_.Add(branches_.front().innovation ? 0 : 1);
  if (doubt_.IsLost()) {
    is_found_ = false;
  } else if (!is_found_ && doubt_.IsSettled()) {
    is_found_ = IsGathered(SpreadAboutLikeliest(), options_.found_sigma_m);
  }
  return branches_.front().innovation;
}

// The old likeliest stays, as likely as each new one, in case the sightings were at fault.
void MultiHypothesis::Seed(const Sighting& sighting, std::span<const Landmark> candidates) {
  if (kHeadings * std::ssize(candidates) > options_.max_hypotheses) {
    Warn(fmt::format("a search among {} look-alike landmarks may fail; raise max_hypotheses to {}",
                     candidates.size(), kHeadings * candidates.size()));
  }
  std::vector<Branch> seeds;
  if (!branches_.empty()) seeds.push_back({likeliest()});
  for (const Landmark& landmark : candidates) {
    for (int i = 0; i < kHeadings; ++i) {
      seeds.push_back(
          {LandmarkFilter::Sighted(options_, sighting, landmark.position_m, i * kHeadingStepRad,
                                   0.6 * kHeadingStepRad, wheel_sigmas_)});
    }
  }
  for (Branch& seed : seeds) seed.weight = 1 / static_cast<double>(seeds.size());
  branches_ = std::move(seeds);
  doubt_.Restart();
}

void MultiHypothesis::Split(const Sighting& sighting, std::span<const Landmark> candidates) {
  std::vector<Branch> children;
  children.reserve(2 * branches_.size());
  for (const Branch& parent : branches_) {
    children.push_back({parent.filter, parent.weight * kFalseDensity});
    for (const Landmark& landmark : candidates) {
      if (!parent.filter.Compare(sighting, landmark.position_m)) continue;
      Branch child = parent;
      child.innovation = child.filter.Update(sighting, landmark.position_m);
      if (!child.innovation) continue;
      child.weight *= std::exp(child.innovation->log_density);
      children.push_back(std::move(child));
    }
  }
  Keep(std::move(children));
}

// Drops the unlikely, and merges each into any likelier one that it is within a sigma of.
void MultiHypothesis::Keep(std::vector<Branch> branches) {
  struct Region {
    UncertainPose pose;
    Eigen::Matrix3d information;

    bool Holds(const PlanarPose& other) const {
      if (std::pow(other.x() - pose.mean.x(), 2) > pose.covariance(0, 0)) return false;
      const Eigen::Vector3d difference = Difference(other, pose.mean);
      return difference.isZero() || difference.dot(information * difference) < 1;
    }
  };

  const auto likelier = [](const Branch& a, const Branch& b) { return a.weight > b.weight; };
  std::ranges::stable_sort(branches, likelier);
  std::vector<Region> regions;
  branches_.clear();
  double total = 0;
  for (const Branch& branch : branches) {
    if (branch.weight < kLeastWeight * branches.front().weight) break;
    const UncertainPose pose = branch.filter.pose();
    const auto holder = std::ranges::find_if(
        regions, [&](const Region& region) { return region.Holds(pose.mean); });
    if (holder != regions.end()) {
      branches_[holder - regions.begin()].weight += branch.weight;
    } else if (std::ssize(branches_) < options_.max_hypotheses) {
      branches_.push_back(branch);
      regions.push_back({pose, pose.covariance.inverse()});
    } else {
      break;
    }
    total += branch.weight;
  }
  for (Branch& branch : branches_) branch.weight /= total;
  std::ranges::stable_sort(branches_, likelier);
}

Eigen::Matrix3d MultiHypothesis::SpreadAboutLikeliest() const {
  const PlanarPose centre = likeliest().pose().mean;
  Eigen::Matrix3d spread = Eigen::Matrix3d::Zero();
  for (const Branch& branch : branches_) {
    const UncertainPose pose = branch.filter.pose();
    const Eigen::Vector3d difference = Difference(pose.mean, centre);
    spread += branch.weight * (pose.covariance + difference * difference.transpose());
  }
  return spread;
}

std::optional<UncertainPose> MultiHypothesis::Estimate() const {
  if (!is_found_) return std::nullopt;
  UncertainPose estimate = likeliest().After(displacement_);
  const double weight = branches_.front().weight;
  const Eigen::Matrix3d rivals = SpreadAboutLikeliest() - weight * likeliest().pose().covariance;
  estimate.covariance = weight * estimate.covariance + rivals;
  return estimate;
}

std::vector<LandmarkLocaliser::Hypothesis> MultiHypothesis::Hypotheses() const {
  std::vector<Hypothesis> hypotheses;
  hypotheses.reserve(branches_.size());
  for (const Branch& branch : branches_) {
    hypotheses.push_back({branch.filter.After(displacement_), branch.weight});
  }
  return hypotheses;
}

std::unique_ptr<LandmarkLocaliser> MakeMultiHypothesis(const LandmarkOptions& options,
                                                       std::vector<Landmark> landmarks,
                                                       const RobotPrior& prior) {
  return std::make_unique<MultiHypothesis>(options, std::move(landmarks), prior);
}

}  // namespace skopos::algorithms
