#include "odometry/stages.hpp"

#include "skopos/algorithms/odometry/odometer.hpp"

namespace skopos::algorithms {
namespace {

class DeadReckoningStage final : public Stage {
 public:
  using Options = MotionNoise;

  DeadReckoningStage(const Options& options, const Setup& setup) {
    ChooseBase(setup.devices, "");
    for (const BaseDevice& base : setup.devices.bases) {
      const auto start = FindStart(setup.knowledge.map, base.name).value_or(UncertainPose());
      robots_.push_back({Odometer(base, options), start, start});
    }
  }

  void Step(Context& context) override {
    for (auto& [odometer, start, pose] : robots_) {
      const Odometer::Reading reading = odometer.Read(context);
      if (reading.starts_leg) pose = start;
      if (!reading.motion) continue;
      pose = pose.Then(reading.motion->step);
      context.Publish(pose.ToRobotPose(), odometer.base());
    }
  }

 private:
  struct Robot {
    Odometer odometer;
    UncertainPose start;
    UncertainPose pose;
  };

  std::vector<Robot> robots_;
};

}  // namespace

void RegisterOdometryStages(Registry& registry) {
  Odometer::Inputs(registry.Add<DeadReckoningStage>(
                       "dead-reckoning", "Follows every base by its wheels alone, with covariance"))
      .Provides<RobotPose>();
}

}  // namespace skopos::algorithms
