#pragma once

#include <optional>

#include "skopos/core/devices.hpp"
#include "skopos/recording/detail/csv_layout.hpp"

namespace skopos::recording {

// Turns one wheel's column, in whatever unit, into a running count of ticks from 0.
class WheelCounter {
 public:
  WheelCounter(const CsvLayout& layout, const WheelGeometry& wheels, bool reversed);

  // For a row that is not used. A step in it still counts.
  void Skip(double reading);

  // Takes a row, `elapsed_s` after the last one taken. Returns how far the tyre has rolled since.
  double Take(double reading, double elapsed_s);

  double ticks() const { return ticks_; }

 private:
  double TicksSinceLast(double reading, double elapsed_s) const;

  CsvLayout::WheelUnit unit_;
  std::optional<int> counter_bits_;
  double sign_;
  double ticks_per_turn_;
  double circumference_m_;

  std::optional<double> last_reading_;
  double skipped_steps_ = 0;
  double ticks_ = 0;
};

}  // namespace skopos::recording
