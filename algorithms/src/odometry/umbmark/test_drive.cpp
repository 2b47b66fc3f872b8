#include "odometry/umbmark/test_drive.hpp"

#include <utility>

namespace skopos::algorithms {
namespace {

RouteStep CourseOf(const Trial& trial) {
  if (trial.course == EndOffset::Course::kStraight) return {.straight_m = trial.side_m};
  return {.square_m = trial.side_m, .clockwise = trial.course == EndOffset::Course::kClockwise};
}

}  // namespace

TestDrive::TestDrive(const std::string& base, const DrivingOptions& options,
                     std::unique_ptr<Surveyor> surveyor)
    : driver_(base, options), surveyor_(std::move(surveyor)) {}

void TestDrive::Begin(std::deque<Trial> plan, const WheelGeometry& wheels,
                      const Eigen::Vector2d& start_m) {
  plan_ = std::move(plan);
  wheels_ = wheels;
  start_m_ = start_m;
  PlanNext();
}

void TestDrive::PlanNext() { phase_ = surveyor_->needs_homing() ? Phase::kWayHome : Phase::kStart; }

std::optional<std::vector<Trial>> TestDrive::Step(Context& context, const MeasuredRun& log) {
  if (plan_.empty() || log.wheels.empty() || driver_.has_given_up()) return std::nullopt;
  std::optional<PlanarPose> fresh_pose;
  for (; readings_ < log.wheels.size(); ++readings_) {
    if (readings_ == 0) continue;
    const Eigen::Vector2d arc =
        ArcOf(log.wheels[readings_].turns - log.wheels[readings_ - 1].turns, wheels_);
    fresh_pose = pose_ = Compose(pose_, ArcEnd(arc[0], arc[1]));
  }

  if (driver_.is_driving()) {
    driver_.Step(context, fresh_pose);
    return std::nullopt;
  }
  Survey(context, log);
  return plan_.empty() ? std::optional(std::exchange(done_, {})) : std::nullopt;
}

void TestDrive::Survey(Context& context, const MeasuredRun& log) {
  Trial& trial = plan_.front();
  if (phase_ == Phase::kEnd) {
    // Whoever measures the base may roll it back to its mark before they answer.
    if (trial.steps.empty()) trial.steps = log.StepsBetween(trial_start_, log.wheels.back().time);
    if (!surveyor_->End(context, trial)) return;
    done_.push_back(std::move(trial));
    plan_.pop_front();
    return PlanNext();
  }
  const std::optional<PlanarPose> pose = surveyor_->Start(context, trial);
  if (!pose) return;
  pose_ = *pose;
  if (phase_ == Phase::kWayHome) {
    driver_.Start({{.to_m = start_m_}, {.face_deg = 0}});
    phase_ = Phase::kStart;
  } else {
    trial_start_ = log.wheels.back().time;
    driver_.Start({CourseOf(trial)});
    phase_ = Phase::kEnd;
  }
}

}  // namespace skopos::algorithms
