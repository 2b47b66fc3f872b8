#include "localisation/stages/followed_base.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "skopos/algorithms/localisation/sightings.hpp"

namespace skopos::algorithms {
namespace {

constexpr std::chrono::seconds kTrailLength(1);
constexpr double kUsualTickM = 5e-4;  // For a base that hides its ticks.

void AddNoise(const Eigen::Vector3d& sigmas, Motion& motion) {
  const double travel_m = std::abs(motion.forward_m);
  const Eigen::Vector3d variances = sigmas.cwiseAbs2().cwiseProduct(
      Eigen::Vector3d(travel_m, travel_m, travel_m + std::abs(motion.turn_rad)));
  motion.step.covariance.diagonal() += variances;
  motion.arc_covariance.diagonal() += Eigen::Vector2d(variances.x(), variances.z());
}

}  // namespace

void WheelTrust::Declare(OptionSet& options) {
  noise.Declare(options);
  options
      .Add("size_sigma", size_sigma,
           "The share by which each wheel's diameter, and their separation, may be off")
      .Range(0, 0.5);
  options
      .Add("odometry_sigmas", odometry_sigmas,
           "For a base that gives odometry and no ticks: what a metre adds along and across its "
           "way, in m, and what a metre or a radian adds to its heading, in rad")
      .Range(0, 10);
  options.Add("odometry_size_sigma", odometry_size_sigma, "`size_sigma` for such a base")
      .Range(0, 0.5);
}

FollowedBase::FollowedBase(const BaseDevice& base, const Map& map, const WheelTrust& trust)
    : trust_(trust), start_(FindStart(map, base.name)), odometer_(base, trust.noise) {}

double FollowedBase::tick_m() const {
  if (!odometer_.counts_ticks()) return kUsualTickM;
  const WheelGeometry& wheels = *odometer_.wheels();
  return std::numbers::pi * wheels.left_wheel_diameter_m / wheels.ticks_per_turn;
}

RobotPrior FollowedBase::prior() const {
  const double size_sigma =
      odometer_.counts_ticks() ? trust_.size_sigma : trust_.odometry_size_sigma;
  return {start_, WheelSigmas(size_sigma, wheel_separation_m())};
}

bool FollowedBase::IsOwn(const Value& value) const {
  return value.subject() == name() || value.subject().empty();
}

Odometer::Reading FollowedBase::Read(const Context& context) {
  Odometer::Reading reading = odometer_.Read(context);
  if (reading.starts_leg) {
    trail_.clear();
    published_.reset();
    was_known_.reset();
  }
  if (!reading.motion) return reading;
  if (!odometer_.counts_ticks()) AddNoise(trust_.odometry_sigmas, *reading.motion);

  const PlanarPose before = trail_.empty() ? PlanarPose::Zero() : trail_.back().pose;
  while (!trail_.empty() && trail_.back().time >= context.now()) trail_.pop_back();
  trail_.push_back({context.now(), Compose(before, reading.motion->step.mean)});
  while (trail_.size() > 2 && trail_.front().time < context.now() - kTrailLength) {
    trail_.pop_front();
  }
  return reading;
}

Eigen::Isometry2d FollowedBase::LatestFrom(Time time) const {
  if (trail_.size() < 2) return Eigen::Isometry2d::Identity();
  const auto to =
      std::ranges::lower_bound(trail_.begin() + 1, trail_.end() - 1, time, {}, &Waypoint::time);
  const Waypoint& from = *std::prev(to);
  // Past the last motion, the base is taken to go on as it did for one more step.
  const double share =
      std::clamp(ToSeconds(time - from.time) / ToSeconds(to->time - from.time), 0.0, 2.0);
  const PlanarPose then =
      Between(trail_.back().pose, Compose(from.pose, share * Between(from.pose, to->pose)));
  return Eigen::Translation2d(then.head<2>()) * Eigen::Rotation2Dd(then.z());
}

std::vector<Sighting> FollowedBase::BringUpToDate(const Stamped<Sightings>& sightings) const {
  const Eigen::Isometry2d latest_from_then = LatestFrom(sightings.time());
  std::vector<Sighting> seen = sightings->seen;
  for (Sighting& sighting : seen) {
    if (!IsUsable(sighting)) continue;
    const Eigen::Vector2d point_m = latest_from_then * Eigen::Rotation2Dd(sighting.bearing_rad) *
                                    Eigen::Vector2d(sighting.range_m, 0);
    sighting.range_m = point_m.norm();
    sighting.bearing_rad = std::atan2(point_m.y(), point_m.x());
  }
  return seen;
}

void FollowedBase::Publish(const std::optional<UncertainPose>& pose, Context& context) {
  if (published_ && context.now() <= *published_) return;
  published_ = context.now();
  const bool is_known = pose && pose->mean.allFinite() && pose->covariance.allFinite();
  if (std::exchange(was_known_, is_known).value_or(is_known) != is_known) {
    context.Publish(Event{is_known ? "found" : "lost"}, name());
  }
  if (is_known) context.Publish(pose->ToRobotPose(), name());
}

}  // namespace skopos::algorithms
