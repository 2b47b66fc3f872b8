#pragma once

#include <optional>
#include <string>

#include "skopos/core/options.hpp"

namespace skopos::recording {

// What the columns of a user's own log mean: a scenario's `recording.csv` section.
struct CsvLayout {
  enum class WheelUnit {
    kTicks,
    kTickSteps,
    kRadians,
    kTicksPerS,
    kRadPerS,
    kRpm,
    kMPerS,
    kMmPerS
  };
  enum class Poses { kAutomatic, kOdometry, kMeasured };

  // A heading, or a number counted from 1. If absent, the column headed as the key is, if any.
  using Column = std::optional<std::string>;

  Column time, left, right, x, y, heading, gyro, run;

  int nanoseconds_per_unit = 1'000'000'000;
  WheelUnit wheel_unit = WheelUnit::kTicks;
  double metres_per_unit = 1;
  double radians_per_unit = 1;
  Poses poses = Poses::kAutomatic;

  std::optional<int> counter_bits;
  bool reverse_left = false;
  bool reverse_right = false;

  std::optional<double> wheel_separation_m;
  std::optional<double> wheel_diameter_m;
  std::optional<double> ticks_per_turn;

  void Declare(OptionSet& options);
};

}  // namespace skopos::recording
