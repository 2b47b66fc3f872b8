#include "skopos/algorithms/driving/route.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

namespace skopos::algorithms {
namespace {

using std::numbers::pi;

constexpr double kArmM = 0.2;  // Makes a length of a turn, so that one law serves both.

// The gains leave room for a quarter of a second between a reading and the wheels' answer.
constexpr double kClosingPerS = 2.5;
constexpr double kHeadingPerS = 2.5;
constexpr double kLookAheadM = 0.4;
constexpr double kCreepMPerS = 0.02;  // Real motors do not turn much slower.
constexpr double kArrivalM = 0.001;

constexpr double kGoalM = 0.1;  // A waypoint that was missed by more is tried again.
constexpr double kLeapM = 0.3;  // An estimate that moves further in one step was corrected.
constexpr std::chrono::seconds kPatience(5);
constexpr std::chrono::seconds kPause(2);  // A base that was not steered for so long has stood.

// Speeds up from the arc's start, and slows down for its end.
double SpeedFor(double to_go_m, double since_s, double limit_m_per_s, double m_per_s2) {
  const double speed =
      std::min({m_per_s2 * since_s, std::sqrt(2 * m_per_s2 * to_go_m), kClosingPerS * to_go_m});
  return std::min(std::max(speed, kCreepMPerS), limit_m_per_s);
}

bool IsLeap(const PlanarPose& from, const PlanarPose& to) {
  const PlanarPose step = Between(from, to);
  return step.head<2>().norm() + kArmM * std::abs(step.z()) > kLeapM;
}

}  // namespace

void RouteStep::Declare(OptionSet& options) {
  options.Add("to", to_m, "Turn on the spot and drive to this x and y").Unit("m").Range(-1e4, 1e4);
  options.Add("face_deg", face_deg, "Turn to this heading").Unit("deg").Range(-360, 360);
  options.Add("straight", straight_m, "Drive on, or back if negative").Unit("m").Range(-1e4, 1e4);
  options.Add("turn_deg", turn_deg, "Turn on the spot, to the left").Unit("deg").Range(-1e5, 1e5);
  options.Add("square", square_m, "Drive round a square of this side").Unit("m").Range(0.05, 1e3);
  options.Add("circle", circle_m, "Drive round a circle of this radius").Unit("m").Range(0.05, 1e3);
  options.Add("wait", wait_s, "Stand still").Unit("s").Range(0, 1e6);
  options.Add("clockwise", clockwise, "For a square or a circle");
  options.Check([this](const Setting& given) {
    const std::array kinds = {to_m.has_value(),     face_deg.has_value(), straight_m.has_value(),
                              turn_deg.has_value(), square_m.has_value(), circle_m.has_value(),
                              wait_s.has_value()};
    if (std::ranges::count(kinds, true) != 1) {
      given.Fail("a step takes one of to, face_deg, straight, turn_deg, square, circle and wait");
    }
    if (clockwise && !square_m && !circle_m) {
      given.Near("clockwise").Fail("only a square or a circle goes clockwise");
    }
  });
}

void DrivingOptions::Declare(OptionSet& options) {
  options.Add("speed", speed_m_per_s, "The most, forward").Unit("m/s").Range(0.02, 3);
  options.Add("turn_rate", turn_rad_per_s, "The most").Unit("rad/s").Range(0.1, 6);
  options.Add("acceleration", acceleration_m_per_s2, "Keep it low, so that the wheels do not slip")
      .Unit("m/s^2")
      .Range(0.02, 10);
}

RouteFollower::RouteFollower(std::vector<RouteStep> steps, const DrivingOptions& options, int laps)
    : steps_(std::move(steps)), options_(options), steps_in_all_(steps_.size() * laps) {}

Drive RouteFollower::Steer(const PlanarPose& pose, Time now) {
  if (!pose.allFinite()) return {};
  if (!last_pose_) {
    arc_start_ = pose;
  } else if (IsLeap(*last_pose_, pose)) {
    least_to_go_m_.reset();
    if (goal_m_) arcs_.clear();
  }
  if (now - last_time_ > kPause) least_to_go_m_.reset();
  last_pose_ = pose;
  last_time_ = now;

  while (state_ == State::kDriving) {
    if (arcs_.empty()) {
      if (!PlanStep(pose)) state_ = State::kArrived;
    } else if (const std::optional<Drive> drive = Follow(arcs_.front(), pose, now)) {
      return state_ == State::kDriving ? *drive : Drive{};
    } else {
      arc_start_ = Compose(arc_start_, ArcEnd(arcs_.front().length_m, arcs_.front().turn_rad));
      arcs_.pop_front();
    }
    BeginArc(now);
  }
  return {};
}

bool RouteFollower::PlanStep(const PlanarPose& pose) {
  if (goal_m_ && (*goal_m_ - pose.head<2>()).norm() < kGoalM) goal_m_.reset();
  if (!goal_m_ && next_step_ == steps_in_all_) return false;
  const RouteStep step =
      goal_m_ ? RouteStep{.to_m = goal_m_} : steps_[next_step_++ % steps_.size()];

  const double side = step.clockwise ? -1 : 1;
  if (step.to_m) {
    goal_m_ = step.to_m;
    arc_start_ = pose;
    const Eigen::Vector2d ahead = Between(pose, {goal_m_->x(), goal_m_->y(), 0}).head<2>();
    if (ahead.norm() < kGoalM / 4) return true;
    arcs_ = {{.turn_rad = std::atan2(ahead.y(), ahead.x())}, {.length_m = ahead.norm()}};
  } else if (step.face_deg) {
    arcs_ = {{.turn_rad = WrapAngle(ToRadians(*step.face_deg) - arc_start_.z())}};
  } else if (step.square_m) {
    for (int corner = 0; corner < 4; ++corner) {
      arcs_.insert(arcs_.end(), {{.length_m = *step.square_m}, {.turn_rad = side * pi / 2}});
    }
  } else if (step.circle_m) {
    arcs_ = {{.length_m = 2 * pi * *step.circle_m, .turn_rad = side * 2 * pi}};
  } else {
    arcs_ = {{step.straight_m.value_or(0), ToRadians(step.turn_deg.value_or(0)),
              step.wait_s.value_or(0)}};
  }
  return true;
}

void RouteFollower::BeginArc(Time now) {
  progress_ = 0;
  arc_time_ = now;
  least_to_go_m_.reset();
}

std::optional<Drive> RouteFollower::Follow(const Arc& arc, const PlanarPose& pose, Time now) {
  if (arc.length_m != 0) return Roll(arc, pose, now);
  if (arc.turn_rad != 0) return Spin(arc, pose, now);
  return ToSeconds(now - arc_time_) < arc.pause_s ? std::optional(Drive{}) : std::nullopt;
}

std::optional<Drive> RouteFollower::Spin(const Arc& arc, const PlanarPose& pose, Time now) {
  progress_ += WrapAngle(pose.z() - arc_start_.z() - progress_);
  const double side = std::copysign(1.0, arc.turn_rad);
  const double to_go_m = kArmM * side * (arc.turn_rad - progress_);
  if (to_go_m < kArrivalM) return std::nullopt;
  WatchProgress(to_go_m, now);
  const double speed = SpeedFor(to_go_m, ToSeconds(now - arc_time_),
                                kArmM * options_.turn_rad_per_s, options_.acceleration_m_per_s2);
  return Drive{0, side * speed / kArmM};
}

std::optional<Drive> RouteFollower::Roll(const Arc& arc, const PlanarPose& pose, Time now) {
  const double curvature = arc.turn_rad / arc.length_m;
  const auto offset = [&] {
    return Between(Compose(arc_start_, ArcEnd(progress_, curvature * progress_)), pose);
  };
  // To the nearest point of the arc.
  const PlanarPose before = offset();
  progress_ += curvature == 0
                   ? before.x()
                   : std::atan2(curvature * before.x(), 1 - curvature * before.y()) / curvature;
  const double way = std::copysign(1.0, arc.length_m);
  const double to_go_m = way * (arc.length_m - progress_);
  if (to_go_m < kArrivalM) return std::nullopt;

  const PlanarPose off = offset();
  const double astray_rad = WrapAngle(off.z() + way * std::atan(off.y() / kLookAheadM));
  WatchProgress(to_go_m + std::abs(off.y()) + kArmM * std::abs(astray_rad), now);

  // A curve leaves some of the turn rate for corrections.
  const double limit = std::min(
      options_.speed_m_per_s, 0.8 * options_.turn_rad_per_s / std::max(std::abs(curvature), 1e-9));
  const double speed =
      way * std::max(std::cos(astray_rad), 0.0) *
      SpeedFor(to_go_m, ToSeconds(now - arc_time_), limit, options_.acceleration_m_per_s2);
  return Drive{speed, std::clamp(speed * curvature - kHeadingPerS * astray_rad,
                                 -options_.turn_rad_per_s, options_.turn_rad_per_s)};
}

void RouteFollower::WatchProgress(double to_go_m, Time now) {
  if (!least_to_go_m_ || to_go_m < *least_to_go_m_) {
    least_to_go_m_ = to_go_m;
    least_time_ = now;
  }
  if (now - least_time_ > kPatience) state_ = State::kStuck;
}

}  // namespace skopos::algorithms
