#pragma once

#include <optional>
#include <span>
#include <vector>

#include "skopos/algorithms/filtering/kalman.hpp"
#include "skopos/algorithms/localisation/displacement.hpp"
#include "skopos/algorithms/localisation/sightings.hpp"

namespace skopos::algorithms {

// One EKF over a team of robots that sight each other (Roumeliotis and Bekey 2002). Between
// sightings each moves on its own; a sighting corrects all who are correlated with the two.
// A robot that keeps missing what it sees, or being missed, is taken to have been pushed.
//
// Robots go by their place in `team`. One without a start begins at the origin.
class CooperativeEkf {
 public:
  CooperativeEkf(const SightingNoise& noise, double gate, std::span<const RobotPrior> team);

  void Move(int robot, const Motion& motion);

  // Each is absent if the sighting was not used.
  std::optional<Innovation> SeeRobot(int observer, int seen, const Sighting& sighting);
  std::optional<Innovation> SeePoint(int observer, const Eigen::Vector2d& point_m,
                                     const Sighting& sighting);

  UncertainPose Estimate(int robot) const;

 private:
  struct Member {
    Displacement displacement;
    int misses_as_observer = 0;  // In a row.
    int misses_as_seen = 0;
  };

  void CatchUp(int robot);
  void Count(bool is_used, int robot, int& misses);
  std::optional<Innovation> Update(int observer, std::optional<int> seen,
                                   const Eigen::Vector2d& point_m, const Sighting& sighting);

  SightingNoise noise_;
  double gate_;
  KalmanFilter<Eigen::Dynamic> filter_;
  std::vector<Member> members_;
};

}  // namespace skopos::algorithms
