#pragma once

#include <filesystem>
#include <string>

#include "skopos/core/calibration.hpp"
#include "skopos/core/devices.hpp"
#include "skopos/core/samples.hpp"

// A run's calibration.yaml, and what loading one does to a rig.
namespace skopos::detail {

// Throws InputError, naming file, line and key.
WheelCalibration LoadWheelCalibration(const std::filesystem::path& file);

std::string FormatWheelCalibration(const WheelCalibration& calibration);

// Parameters for ros2_control's diff_drive_controller: nominal sizes, and multipliers for them.
std::string FormatRos2Control(const WheelCalibration& calibration);

// Gives a base the calibrated geometry. It keeps its own ticks_per_turn.
void ApplyCalibration(const WheelCalibration& calibration, BaseDevice& base);

// The same for a LegStart of that base, and corrects a GyroRate. Other samples stay as they are.
void ApplyCalibration(const WheelCalibration& calibration, Sample& sample);

}  // namespace skopos::detail
