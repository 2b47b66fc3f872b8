#pragma once

#include <optional>

#include "skopos/core/drivers.hpp"

namespace skopos::hw {

// Turns a base's raw counters into totals that never jump: across wraps, damaged messages that pass
// their checksum, and restarts of the base.
class Counters {
 public:
  enum class Verdict {
    kTaken,
    kImpossible,  // No base moves so. It is ignored, and the next good one makes up for it.
    kLeapt,       // So were several in a row: counting goes on from this one.
  };

  explicit Counters(double top_ticks_per_s) : top_ticks_per_s_(top_ticks_per_s) {}

  // The next reading only sets the baseline.
  void Restart(int counter_bits);

  Verdict Add(const BaseReading& reading, Time arrival);

  const WheelTicks& ticks() const { return ticks_; }
  double heading_rad() const { return heading_rad_; }

 private:
  bool TryStep(const BaseReading& reading, Time arrival);

  double top_ticks_per_s_;
  int bits_ = 0;
  std::optional<BaseReading> last_;
  Time last_arrival_{};
  int impossible_ = 0;
  WheelTicks ticks_;
  double heading_rad_ = 0;
};

}  // namespace skopos::hw
