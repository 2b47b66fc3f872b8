#pragma once

#include <fcntl.h>
#include <linux/futex.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cstdint>
#include <ctime>

// The file that the emulator and the stand-in libfreenect both map. Each holds a lock on one of its
// bytes, so that the other can tell when it has gone, however it went.
namespace skopos::hw::stand_in {

inline constexpr const char* kPathVariable = "SKOPOS_KINECT";
inline constexpr std::uint32_t kVersion = 1;

inline constexpr int kWidth = 640;
inline constexpr int kHeight = 480;
inline constexpr int kPixels = kWidth * kHeight;
inline constexpr int kCodes = 2048;
inline constexpr int kMillimetres = 10000;
inline constexpr std::uint32_t kSlots = 6;

enum class Defect : std::uint32_t {
  kNone,
  kNoPower,
  kNoPermission,
  kBusy,
  kNoMotor,
  kFlaky,
  kNoColour,
  kLossy,
  kHang
};

enum class Holder { kEmulator, kClient };

struct Slot {
  bool is_depth;
  std::uint32_t ticks;
  alignas(8) std::array<std::uint8_t, 3 * kPixels> bytes;
};

struct SharedKinect {
  std::uint32_t version;
  Defect defect;

  // What a Kinect stores, as libfreenect presents it.
  float emitter_baseline_cm;
  float reference_distance_cm;
  float reference_pixel_size;
  double constant_shift;
  std::array<std::uint16_t, kCodes> millimetres;
  std::array<std::int32_t, kMillimetres> parallax;
  std::array<std::array<std::int32_t, 2>, kPixels> colour_pixels;

  // Written by the emulator.
  std::atomic<std::uint32_t> plugs;      // Odd while it is plugged in.
  std::atomic<std::uint32_t> published;  // Image n is in slot n % kSlots.
  std::atomic<bool> is_over;
  std::atomic<float> tilt_deg;
  std::array<Slot, kSlots> slots;

  // Written by the client.
  std::atomic<std::uint32_t> opens;
  std::atomic<std::uint32_t> starts;
  std::atomic<bool> is_streaming;
  std::atomic<float> wanted_tilt_deg;
};

inline struct flock LockOf(Holder holder) {
  return {.l_type = F_WRLCK, .l_whence = SEEK_SET, .l_start = static_cast<int>(holder), .l_len = 1};
}

inline bool Hold(int file, Holder holder) {
  struct flock lock = LockOf(holder);
  return fcntl(file, F_OFD_SETLK, &lock) == 0;
}

inline bool IsHeld(int file, Holder holder) {
  struct flock lock = LockOf(holder);
  return fcntl(file, F_OFD_GETLK, &lock) == 0 && lock.l_type != F_UNLCK;
}

// std::atomic's own waiting does not reach across processes.
inline void Wake(std::atomic<std::uint32_t>& word) {
  syscall(SYS_futex, &word, FUTEX_WAKE, INT32_MAX, nullptr, nullptr, 0);
}

inline void AwaitChange(std::atomic<std::uint32_t>& word, std::uint32_t from, timespec timeout) {
  syscall(SYS_futex, &word, FUTEX_WAIT, from, &timeout, nullptr, 0);
}

}  // namespace skopos::hw::stand_in
