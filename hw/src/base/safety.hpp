#pragma once

#include <string>
#include <string_view>
#include <utility>

#include "skopos/core/commands.hpp"
#include "skopos/core/drivers.hpp"
#include "skopos/hw/detail/options.hpp"

namespace skopos::hw {

inline bool IsStop(const Drive& drive) {
  return drive.forward_m_per_s == 0 && drive.turn_rad_per_s == 0;
}

// Decides what a base is told: the speed that is wanted, within the limits, or else a stop. A stop
// never waits for the ramp.
//
// A new hazard stops the base, and it stays stopped until it is told to stop or to back away, which
// shows that someone has noticed. While a bumper or a cliff sensor is on, it will only back away.
class Safety {
 public:
  enum class Verdict { kTaken, kLimited, kNotFinite };

  explicit Safety(const SpeedLimits& limits) : limits_(limits) {}

  Verdict Want(const Drive& drive);
  void Sense(const BaseReading& reading, Time now);

  // While `is_held`, and after a long time without a call, it starts again from a standstill.
  Drive Step(Time now, bool is_held);

  // Whether a halted base should be asked to obey again. It says so once.
  bool TakeRearm() { return std::exchange(should_rearm_, false); }

  bool wants_to_move() const { return !IsStop(wanted_); }
  const std::string& hazard() const { return hazard_.empty() ? unnoticed_ : hazard_; }

 private:
  SpeedLimits limits_;
  Drive wanted_;
  Drive told_;
  Time stepped_{};
  Time still_until_{};
  unsigned sensed_ = 0;    // A bit for each kind of hazard.
  std::string hazard_;     // The gravest that is present.
  std::string unnoticed_;  // The last, until it is noticed.
  bool should_rearm_ = false;
};

}  // namespace skopos::hw
