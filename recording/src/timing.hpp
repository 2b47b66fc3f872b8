#pragma once

#include <optional>
#include <span>

#include "skopos/core/samples.hpp"
#include "skopos/core/time.hpp"

namespace skopos::recording {

// From the median step between the times, which are in order. A camera's usual 30 Hz without one.
double TypicalRateHz(std::span<const Time> times);

// The time since the first sample, which runs on through legs that each have their own clock.
class RunClock {
 public:
  Time Advance(const Sample& sample) {
    if (now_ && !std::holds_alternative<LegStart>(sample.data)) elapsed_ += sample.time - *now_;
    now_ = sample.time;
    return elapsed_;
  }

  Time elapsed() const { return elapsed_; }

 private:
  std::optional<Time> now_;
  Time elapsed_{};
};

}  // namespace skopos::recording
