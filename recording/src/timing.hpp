#pragma once

#include <span>

#include "skopos/core/time.hpp"

namespace skopos::recording {

// From the median step between the times, which are in order. A camera's usual 30 Hz without one.
double TypicalRateHz(std::span<const Time> times);

}  // namespace skopos::recording
