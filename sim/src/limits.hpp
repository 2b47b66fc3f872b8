#pragma once

namespace skopos::sim {

inline constexpr double kMaxReachM = 10000;     // Of any position in the world.
inline constexpr double kMaxSeconds = 1000000;  // Of any time in a script.

}  // namespace skopos::sim
