#pragma once

#include <span>

#include "localisation/doubt.hpp"
#include "localisation/landmark_filter.hpp"

namespace skopos::algorithms {

class MultiHypothesis final : public LandmarkLocaliser {
 public:
  MultiHypothesis(const LandmarkOptions& options, std::vector<Landmark> landmarks,
                  const RobotPrior& prior);

  void Move(const Motion& motion) override;
  std::optional<Innovation> See(const Sighting& sighting) override;
  std::optional<UncertainPose> Estimate() const override;
  std::vector<Hypothesis> Hypotheses() const override;

  // The likeliest filter, as of the last sighting. There must be an estimate.
  const LandmarkFilter& likeliest() const { return branches_.front().filter; }

 private:
  struct Branch {
    LandmarkFilter filter;
    double weight = 1;
    std::optional<Innovation> innovation;  // Absent if it took the last sighting for a false one.
  };

  void CatchUp();
  void Seed(const Sighting& sighting, std::span<const Landmark> candidates);
  void Split(const Sighting& sighting, std::span<const Landmark> candidates);
  void Keep(std::vector<Branch> branches);
  Eigen::Matrix3d SpreadAboutLikeliest() const;

  LandmarkOptions options_;
  std::vector<Landmark> landmarks_;
  Eigen::Vector3d wheel_sigmas_;
  std::vector<Branch> branches_;  // The likeliest first.
  Displacement displacement_;     // Shared by all.
  Doubt doubt_;
  bool is_found_ = false;
};

}  // namespace skopos::algorithms
