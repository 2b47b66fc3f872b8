#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "skopos/algorithms/filtering/kalman.hpp"
#include "skopos/algorithms/localisation/displacement.hpp"
#include "skopos/algorithms/localisation/sightings.hpp"

// Kalman filters that place a robot among surveyed landmarks. Both find an unknown start, notice
// when they are lost, and find the pose again.
namespace skopos::algorithms {

struct LandmarkOptions {
  SightingNoise noise;
  double range_scale_sigma = 0.02;
  double gate = kGate2;
  double found_sigma_m = 0.2;
  int max_hypotheses = 2000;

  void Declare(OptionSet& options);
};

class LandmarkLocaliser {
 public:
  struct Hypothesis {
    UncertainPose pose;
    double weight = 1;
  };

  virtual ~LandmarkLocaliser() = default;

  virtual void Move(const Motion& motion) = 0;

  // Absent if the sighting was not used for the likeliest pose.
  virtual std::optional<Innovation> See(const Sighting& sighting) = 0;

  // Absent while it does not know.
  virtual std::optional<UncertainPose> Estimate() const = 0;

  // Where the robot may be, the likeliest first. The weights sum to 1.
  virtual std::vector<Hypothesis> Hypotheses() const = 0;
};

// One EKF. It takes a nameless sighting for the only landmark within the gate, if there is just
// one. While it has no pose, the filter below looks for one.
std::unique_ptr<LandmarkLocaliser> MakeLandmarkEkf(const LandmarkOptions& options,
                                                   std::vector<Landmark> landmarks,
                                                   const RobotPrior& prior);

// A weighted EKF for each way of matching sightings to landmarks (Roumeliotis and Bekey 2000).
std::unique_ptr<LandmarkLocaliser> MakeMultiHypothesis(const LandmarkOptions& options,
                                                       std::vector<Landmark> landmarks,
                                                       const RobotPrior& prior);

}  // namespace skopos::algorithms
