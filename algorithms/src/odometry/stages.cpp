#include "odometry/stages.hpp"

#include "odometry/run_logger.hpp"
#include "skopos/algorithms/odometry/odometer.hpp"
#include "skopos/core/error.hpp"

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

class EncoderCheckStage final : public Stage {
 public:
  explicit EncoderCheckStage(const Setup& setup) {
    for (const BaseDevice& base : setup.devices.bases) {
      if (base.wheels) loggers_.emplace_back(&base, RunLogger(base));
    }
  }

  void Step(Context& context) override {
    for (auto& [base, logger] : loggers_) logger.Read(context);
  }

  void Finish(Context& context) override {
    double faults = 0;
    for (const auto& [base, logger] : loggers_) {
      const std::optional<std::string> fault = DiagnoseEncoders(logger.runs(), *base->wheels);
      if (!fault) continue;
      Warn(base->name + ": " + *fault);
      ++faults;
    }
    context.Publish(Number{faults}, "faults");
  }

 private:
  std::vector<std::pair<const BaseDevice*, RunLogger>> loggers_;
};

}  // namespace

void RegisterOdometryStages(Registry& registry) {
  Odometer::Inputs(registry.Add<DeadReckoningStage>(
                       "dead-reckoning", "Follows every base by its wheels alone, with covariance"))
      .Provides<RobotPose>();
  RunLogger::Inputs(registry.Add<EncoderCheckStage>(
      "encoder-check", "Warns of swapped or reversed encoders, by measured poses or a gyro"));
  RegisterUmbmarkStage(registry);
  RegisterLeastSquaresStage(registry);
  RegisterOnlineCalibrationStage(registry);
}

}  // namespace skopos::algorithms
