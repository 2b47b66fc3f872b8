#pragma once

#include <optional>
#include <string_view>

#include "skopos/core/devices.hpp"

namespace skopos {

// A gyro reads scale * true rate + bias about z.
struct GyroCalibration {
  double scale = 1;
  double bias_rad_per_s = 0;
};

// What a base's wheels really measure. It is an estimate like those of estimates.hpp, whose subject
// is the base's name; the last one published counts. Truth gives it among its constants.
struct WheelCalibration {
  static constexpr std::string_view kTypeName = "wheel-calibration";

  WheelGeometry wheels;                  // ticks_per_turn is 0 if it is not known.
  std::optional<WheelGeometry> sigma;    // The standard deviation of each of the three lengths.
  std::optional<WheelGeometry> nominal;  // What was believed before.
  std::optional<GyroCalibration> gyro;
};

}  // namespace skopos
