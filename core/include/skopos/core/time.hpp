#pragma once

#include <chrono>
#include <cmath>

namespace skopos {

// An instant on the source's own clock, or the span between two. Whole nanoseconds, because a
// double cannot hold Unix times exactly.
using Time = std::chrono::nanoseconds;

inline double ToSeconds(Time time) { return std::chrono::duration<double>(time).count(); }
inline Time FromSeconds(double seconds) { return Time(std::llround(seconds * 1e9)); }

}  // namespace skopos
