#include "odometry/run_logger.hpp"

#include <fmt/format.h>

#include <cmath>

#include "skopos/algorithms/odometry/odometer.hpp"
#include "skopos/core/error.hpp"

namespace skopos::algorithms {
namespace {

template <class Reading>
void Append(const Reading& reading, std::vector<Reading>& readings) {
  if (readings.empty() || reading.time > readings.back().time) readings.push_back(reading);
}

}  // namespace

const BaseDevice& ChooseCountingBase(const Devices& devices, std::string_view name) {
  const BaseDevice& base = ChooseBase(devices, name);
  if (base.wheels && Gives(base, WheelTicks::kTypeName)) return base;
  throw InputError(fmt::format(
      "it needs each wheel's ticks and nominal size, which '{}' does not give", base.name));
}

StageType& RunLogger::Inputs(StageType& stage) {
  return stage.Accepts<WheelTicks>().Accepts<PoseFix>().Accepts<GyroRate>().Accepts<LegStart>();
}

RunLogger::RunLogger(const BaseDevice& base)
    : base_(base.name),
      ticks_per_turn_(base.wheels.value_or(WheelGeometry()).ticks_per_turn),
      runs_(1) {}

void RunLogger::Read(const Context& context) {
  for (const Stamped<LegStart>& leg : context.Fresh<LegStart>()) {
    if (leg.subject() != base_) continue;
    if (runs_.back().wheels.empty()) runs_.pop_back();
    runs_.push_back({.name = leg->name, .square_side_m = leg->square_side_m});
    if (leg->wheels) ticks_per_turn_ = leg->wheels->ticks_per_turn;
  }
  MeasuredRun& run = runs_.back();
  for (const Stamped<WheelTicks>& ticks : context.Fresh<WheelTicks>()) {
    const Eigen::Vector2d turns = Eigen::Vector2d(ticks->left, ticks->right) / ticks_per_turn_;
    if (ticks.subject() == base_ && turns.allFinite()) Append({ticks.time(), turns}, run.wheels);
  }
  for (const Stamped<PoseFix>& fix : context.Fresh<PoseFix>()) {
    const PlanarPose pose = ToPlanar(fix->world_from_base);
    if (fix.subject() != base_ || !pose.allFinite()) continue;
    Append({fix.time(), pose, fix->sigma_m, fix->sigma_rad}, run.fixes);
  }
  for (const Stamped<GyroRate>& rate : context.Fresh<GyroRate>()) {
    if (rate.subject() != base_ || !std::isfinite(rate->rad_per_s.z())) continue;
    const MeasuredRun::Gyro last =
        run.gyro.empty() ? MeasuredRun::Gyro{rate.time()} : run.gyro.back();
    Append({rate.time(), last.angle_rad + rate->rad_per_s.z() * ToSeconds(rate.time() - last.time)},
           run.gyro);
  }
}

void RefuseWrongEncoders(std::span<const MeasuredRun> runs, const WheelGeometry& nominal) {
  if (const auto fault = DiagnoseEncoders(runs, nominal)) throw InputError(*fault);
}

void PublishCalibration(const WheelCalibration& calibration, const std::string& base,
                        Context& context) {
  const auto size = [&](double WheelGeometry::* length) {
    return fmt::format(
        "{:.3f}{} mm", 1000 * calibration.wheels.*length,
        calibration.sigma ? fmt::format(" ± {:.3f}", 1000 * *calibration.sigma.*length) : "");
  };
  context.Publish(calibration, base);
  context.Publish(
      Event{"calibrated", fmt::format("wheel separation {}, left diameter {}, right diameter {}",
                                      size(&WheelGeometry::wheel_separation_m),
                                      size(&WheelGeometry::left_wheel_diameter_m),
                                      size(&WheelGeometry::right_wheel_diameter_m))},
      base);
}

}  // namespace skopos::algorithms
