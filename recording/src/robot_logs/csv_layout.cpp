#include "skopos/recording/detail/csv_layout.hpp"

#include "skopos/core/pose.hpp"

namespace skopos::recording {

void CsvLayout::Declare(OptionSet& options) {
  options.Add("time", time,
              "Its column's heading, or number from 1; by default the key's own name");
  options.Add("left", left, "The column of the left wheel");
  options.Add("right", right, "The column of the right wheel");
  options.Add("x", x, "The column of a pose's x");
  options.Add("y", y, "The column of a pose's y");
  options.Add("heading", heading, "The column of a pose's heading, counter-clockwise");
  options.Add("gyro", gyro, "The column of the turn rate, in `angle_unit` a second");
  options.Add("run", run, "A column whose value changes where a separate run begins");

  options.AddChoice("time_unit", nanoseconds_per_unit,
                    {{"s", 1'000'000'000}, {"ms", 1'000'000}, {"us", 1'000}, {"ns", 1}},
                    "Of the time column");
  options.AddChoice("wheel_unit", wheel_unit,
                    {{"ticks", WheelUnit::kTicks},
                     {"tick-steps", WheelUnit::kTickSteps},
                     {"rad", WheelUnit::kRadians},
                     {"ticks/s", WheelUnit::kTicksPerS},
                     {"rad/s", WheelUnit::kRadPerS},
                     {"rpm", WheelUnit::kRpm},
                     {"m/s", WheelUnit::kMPerS},
                     {"mm/s", WheelUnit::kMmPerS}},
                    "`ticks` and `rad` are running totals; the others hold since the row before");
  options.AddChoice("length_unit", metres_per_unit, {{"m", 1}, {"cm", 0.01}, {"mm", 0.001}},
                    "Of x and y");
  options.AddChoice("angle_unit", radians_per_unit, {{"rad", 1}, {"deg", ToRadians(1)}},
                    "Of heading and gyro");
  options.AddChoice(
      "poses", poses,
      {{"auto", Poses::kAutomatic}, {"odometry", Poses::kOdometry}, {"measured", Poses::kMeasured}},
      "The robot's own, or measured from outside; `auto` means measured if there are wheels too");

  options.Add("counter_bits", counter_bits, "The width of tick counters that wrap").Range(8, 48);
  options.Add("reverse_left", reverse_left, "The left column counts down going forward");
  options.Add("reverse_right", reverse_right, "The right column counts down going forward");
  options.Add("wheel_separation", wheel_separation_m, "Nominal").Unit("m").Range(0.01, 5);
  options.Add("wheel_diameter", wheel_diameter_m, "Nominal").Unit("m").Range(0.005, 5);
  options.Add("ticks_per_turn", ticks_per_turn, "Of a wheel, after any gears").Range(1, 1e9);
  options.Check([this](const Setting& given) {
    if (counter_bits && wheel_unit != WheelUnit::kTicks) {
      given.Near("counter_bits").Fail("only running totals wrap: this needs 'wheel_unit: ticks'");
    }
  });
}

}  // namespace skopos::recording
