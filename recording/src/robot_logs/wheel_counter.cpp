#include "robot_logs/wheel_counter.hpp"

#include <cmath>
#include <numbers>

namespace skopos::recording {

using std::numbers::pi;

WheelCounter::WheelCounter(const CsvLayout& layout, const WheelGeometry& wheels, bool reversed)
    : unit_(layout.wheel_unit),
      counter_bits_(layout.counter_bits),
      sign_(reversed ? -1 : 1),
      ticks_per_turn_(wheels.ticks_per_turn),
      circumference_m_(pi * wheels.left_wheel_diameter_m) {}

void WheelCounter::Skip(double reading) { skipped_steps_ += reading; }

double WheelCounter::Take(double reading, double elapsed_s) {
  const double step = sign_ * TicksSinceLast(reading, elapsed_s);
  last_reading_ = reading;
  skipped_steps_ = 0;
  ticks_ += step;
  return step / ticks_per_turn_ * circumference_m_;
}

double WheelCounter::TicksSinceLast(double reading, double elapsed_s) const {
  using enum CsvLayout::WheelUnit;
  if (!last_reading_) return 0;
  const double change = reading - *last_reading_;
  const double total = reading * elapsed_s;
  switch (unit_) {
    case kTicks:
      return counter_bits_ ? std::remainder(change, std::ldexp(1, *counter_bits_)) : change;
    case kTickSteps:
      return reading + skipped_steps_;
    case kRadians:
      return change / (2 * pi) * ticks_per_turn_;
    case kTicksPerS:
      return total;
    case kRadPerS:
      return total / (2 * pi) * ticks_per_turn_;
    case kRpm:
      return total / 60 * ticks_per_turn_;
    case kMPerS:
      return total / circumference_m_ * ticks_per_turn_;
    case kMmPerS:
      return total / 1000 / circumference_m_ * ticks_per_turn_;
  }
  return 0;
}

}  // namespace skopos::recording
