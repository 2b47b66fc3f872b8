#include "odometry/run_logger.hpp"
#include "odometry/stages.hpp"
#include "skopos/algorithms/odometry/online_calibrator.hpp"
#include "skopos/core/error.hpp"

namespace skopos::algorithms {
namespace {

class OnlineCalibrationStage final : public Stage {
 public:
  struct Options {
    std::string robot;
    OnlineCalibrationOptions filter;

    void Declare(OptionSet& options) {
      options.Add("robot", robot, "The base to calibrate; by default the first");
      filter.Declare(options);
    }
  };

  OnlineCalibrationStage(const Options& options, const Setup& setup)
      : base_(ChooseCountingBase(setup.devices, options.robot)),
        start_(FindStart(setup.knowledge.map, base_.name).value_or(UncertainPose()).mean),
        calibrator_(*base_.wheels, options.filter, start_) {}

  void Step(Context& context) override {
    for (const Stamped<LegStart>& leg : context.Fresh<LegStart>()) {
      if (leg.subject() == base_.name) calibrator_.Restart(start_);
    }
    bool has_changed = false;
    for (const Stamped<RangeScan>& scan : context.Fresh<RangeScan>()) {
      if (scan.subject() == base_.name) has_changed |= calibrator_.AddScan(*scan, scan.time());
    }
    for (const Stamped<WheelTicks>& ticks : context.Fresh<WheelTicks>()) {
      if (ticks.subject() != base_.name) continue;
      has_changed |= calibrator_.AddTicks(*ticks, ticks.time());
      const PlanarPose pose = calibrator_.pose();
      context.Publish(RobotPose{MakePlanarPose(pose.x(), pose.y(), pose.z())}, base_.name);
    }
    if (!has_changed) return;
    const WheelGeometry wheels = calibrator_.calibration().wheels;
    const auto publish = [&](const char* name, double WheelGeometry::* size) {
      context.Publish(Number{100 * (wheels.*size / *base_.wheels.*size - 1)}, name);
    };
    publish("separation_change_percent", &WheelGeometry::wheel_separation_m);
    publish("left_diameter_change_percent", &WheelGeometry::left_wheel_diameter_m);
    publish("right_diameter_change_percent", &WheelGeometry::right_wheel_diameter_m);
  }

  void Finish(Context& context) override {
    context.Publish(Number{static_cast<double>(calibrator_.matched())}, "matched");
    context.Publish(Number{static_cast<double>(calibrator_.skipped())}, "skipped");
    context.Publish(Number{static_cast<double>(calibrator_.slips())}, "slips");
    if (calibrator_.matched() <= calibrator_.skipped() + calibrator_.slips()) {
      Warn(
          "calibrate-online: few scans fitted the map; the base must drive among walls, with "
          "encoders that count the right way and sizes within a few per cent");
    }
    if (calibrator_.matched() > 0)
      PublishCalibration(calibrator_.calibration(), base_.name, context);
  }

 private:
  const BaseDevice& base_;
  PlanarPose start_;
  OnlineCalibrator calibrator_;
};

}  // namespace

void RegisterOnlineCalibrationStage(Registry& registry) {
  registry
      .Add<OnlineCalibrationStage>(
          "calibrate-online", "Calibrates the wheels on the move, against a grid map of its scans")
      .Needs<WheelTicks>()
      .Needs<RangeScan>()
      .Accepts<LegStart>()
      .Provides<RobotPose>()
      .Provides<WheelCalibration>();
}

}  // namespace skopos::algorithms
