#pragma once

#include <cstdint>
#include <deque>
#include <optional>

#include "skopos/core/time.hpp"

namespace skopos::hw {

// The shortest way from one value of a counter that wraps to another. 0 bits never wrap.
std::int64_t WrappedStep(std::int64_t from, std::int64_t to, int bits);

// Counts on past a counter's wraps, forward or back.
class Unwrapper {
 public:
  explicit Unwrapper(int bits) : bits_(bits) {}

  std::int64_t Unwrap(std::int64_t count);

 private:
  int bits_;
  std::optional<std::int64_t> last_;
};

// Puts a device's clock on the host's time line. A message can be late but never early, so the
// quickest of the recent ones gives the offset. As they are forgotten, it follows drift and leaps.
class DeviceClock {
 public:
  explicit DeviceClock(Time memory = std::chrono::seconds(2)) : memory_(memory) {}

  void Observe(Time device, Time arrival);
  Time ToHost(Time device) const { return device + quickest_.front().offset; }

 private:
  struct Observation {
    Time arrival;
    Time offset;
  };

  Time memory_;
  std::deque<Observation> quickest_;  // Each is quicker than all that came after it.
};

}  // namespace skopos::hw
