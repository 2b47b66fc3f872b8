#include "driving/driver.hpp"

#include <fmt/format.h>

#include <utility>

namespace skopos::algorithms {
namespace {

constexpr std::chrono::milliseconds kRest(600);
constexpr std::chrono::milliseconds kPoseLife(1100);

}  // namespace

StageType& Driver::Inputs(StageType& stage) {
  // The wheels' samples keep the stage awake while no pose comes.
  return stage.Accepts<WheelTicks>().Accepts<Odometry>().Accepts<Bump>().Accepts<BaseStatus>();
}

Driver::Driver(std::string base, const DrivingOptions& options, bool heeds_bumper)
    : base_(std::move(base)), options_(options), heeds_bumper_(heeds_bumper) {}

void Driver::Start(std::vector<RouteStep> steps, int laps) {
  if (has_given_up_) return;
  route_.emplace(std::move(steps), options_, laps);
  pose_time_.reset();
  arrival_.reset();
}

void Driver::Step(Context& context, const std::optional<PlanarPose>& pose) {
  if (!route_) return;
  if (const auto hazard = FindHazard(context)) return GiveUp(context, *hazard);
  const Time now = context.now();
  if (pose) {
    pose_time_ = now;
    context.Send({route_->Steer(*pose, now), base_});
  } else if (pose_time_ && now - *pose_time_ > kPoseLife) {
    context.Send({Drive{}, base_});
  }

  if (route_->state() == RouteFollower::State::kStuck) {
    GiveUp(context, "it gets no further: is it blocked, or are its encoders swapped or reversed?");
  } else if (route_->state() == RouteFollower::State::kArrived) {
    if (!arrival_) arrival_ = now;
    if (now - *arrival_ >= kRest) route_.reset();
  }
}

std::optional<std::string_view> Driver::FindHazard(const Context& context) const {
  const auto bump = context.Latest<Bump>(base_);
  if (heeds_bumper_ && bump && ((*bump)->left || (*bump)->centre || (*bump)->right)) {
    return "its bumper is pressed";
  }
  const auto status = context.Latest<BaseStatus>(base_);
  if (status && (*status)->cliff) return "it is at an edge";
  if (status && (*status)->wheel_drop) return "a wheel is off the floor";
  return std::nullopt;
}

void Driver::GiveUp(Context& context, std::string_view reason) {
  route_.reset();
  has_given_up_ = true;
  context.Send({Drive{}, base_});
  context.Publish(Event{"stopped", fmt::format("{} has stopped, as {}", base_, reason)}, base_);
  context.EndRun();
}

}  // namespace skopos::algorithms
