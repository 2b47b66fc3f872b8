#pragma once

// Between a base's driver and its guard, which is started as `base-guard STOP FAREWELL` with the
// bytes in hexadecimal. It answers with one byte once it is on watch.
namespace skopos::hw::guard {

inline constexpr int kBeats = 0;  // Its descriptors.
inline constexpr int kPort = 1;

inline constexpr char kBeat = '.';
inline constexpr char kRelease = 'q';

inline constexpr int kSilenceMs = 200;

}  // namespace skopos::hw::guard
