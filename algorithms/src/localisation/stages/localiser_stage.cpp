#include "localisation/stages/localiser_stage.hpp"

#include <fmt/format.h>

#include <utility>

#include "skopos/core/error.hpp"

namespace skopos::algorithms {

StageType& LocaliserStage::Declare(StageType& stage) {
  return Odometer::Inputs(stage).Provides<RobotPose>();
}

LocaliserStage::LocaliserStage(const Setup& setup, const std::string& robot,
                               const WheelTrust& trust)
    : base_(ChooseBase(setup.devices, robot), setup.knowledge.map, trust) {}

void LocaliserStage::Step(Context& context) {
  const Odometer::Reading reading = base_.Read(context);
  if (!std::exchange(has_begun_, true) || reading.starts_leg) Begin();
  if (reading.motion) Move(context.now(), *reading.motion);
  Sense(context);
  if (!reading.motion) return;
  const std::optional<UncertainPose> pose = Estimate();
  was_ever_known_ = was_ever_known_ || pose;
  base_.Publish(pose, context);
}

void LocaliserStage::Finish(Context& context) {
  if (!has_begun_) return;
  Summarise(context);
  if (was_ever_known_) return;
  Warn(fmt::format(
      "{} never found out where '{}' is: it has to see two landmarks of the map, or enough of its "
      "walls, or be told under map.starts",
      context.name(), base_.name()));
}

}  // namespace skopos::algorithms
