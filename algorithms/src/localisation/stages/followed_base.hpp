#pragma once

#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "skopos/algorithms/localisation/displacement.hpp"
#include "skopos/algorithms/odometry/odometer.hpp"

namespace skopos::algorithms {

// How far a filter believes a base's wheels.
struct WheelTrust {
  MotionNoise noise;
  double size_sigma = 0.006;

  // Ready-made odometry may be no more than the speeds that were commanded.
  Eigen::Vector3d odometry_sigmas = {0.1, 0.02, 0.1};
  double odometry_size_sigma = 0.05;

  void Declare(OptionSet& options);
};

// One base as a localisation stage follows it: its motions in, and its poses out.
class FollowedBase {
 public:
  FollowedBase(const BaseDevice& base, const Map& map, const WheelTrust& trust);

  const std::string& name() const { return odometer_.base(); }
  double wheel_separation_m() const { return odometer_.wheel_separation_m(); }
  double tick_m() const;
  RobotPrior prior() const;

  // Call it in every step.
  Odometer::Reading Read(const Context& context);

  // The base's own values of a type that are new in this step.
  template <ValueType T>
  std::vector<Stamped<T>> Fresh(const Context& context) const {
    std::vector<Stamped<T>> values = context.Fresh<T>();
    std::erase_if(values, [&](const Value& value) { return !IsOwn(value); });
    return values;
  }
  bool IsOwn(const Value& value) const;

  // What the base saw at one time, as it would look from where its last motion ended. A camera's
  // sightings are tens of milliseconds old, which matters in a turn.
  Eigen::Isometry2d LatestFrom(Time time) const;
  std::vector<Sighting> BringUpToDate(const Stamped<Sightings>& sightings) const;

  // Publishes at most one pose for each time, and the events `found` and `lost`.
  void Publish(const std::optional<UncertainPose>& pose, Context& context);

 private:
  struct Waypoint {
    Time time{};
    PlanarPose pose;
  };

  WheelTrust trust_;
  std::optional<UncertainPose> start_;
  Odometer odometer_;
  std::deque<Waypoint> trail_;  // The last second, by dead reckoning.
  std::optional<Time> published_;
  std::optional<bool> was_known_;
};

}  // namespace skopos::algorithms
