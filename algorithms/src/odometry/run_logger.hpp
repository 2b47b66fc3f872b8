#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "skopos/algorithms/odometry/measured_run.hpp"
#include "skopos/core/calibration.hpp"
#include "skopos/core/registry.hpp"
#include "skopos/core/stage.hpp"

namespace skopos::algorithms {

// The base whose wheels are to be calibrated. Throws InputError unless it counts ticks.
const BaseDevice& ChooseCountingBase(const Devices& devices, std::string_view name);

// Keeps a base's ticks, gyro and measured poses for a stage: a run for each leg.
class RunLogger {
 public:
  static StageType& Inputs(StageType& stage);

  explicit RunLogger(const BaseDevice& base);

  // Call it in every step. Readings that are no numbers, or out of order, are left out.
  void Read(const Context& context);

  const std::vector<MeasuredRun>& runs() const { return runs_; }

 private:
  std::string base_;
  double ticks_per_turn_;
  std::vector<MeasuredRun> runs_;
};

// Throws InputError with what DiagnoseEncoders finds, if anything.
void RefuseWrongEncoders(std::span<const MeasuredRun> runs, const WheelGeometry& nominal);

// Publishes it, and tells the user its sizes.
void PublishCalibration(const WheelCalibration& calibration, const std::string& base,
                        Context& context);

}  // namespace skopos::algorithms
