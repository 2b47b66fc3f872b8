#pragma once

#include <malloc.h>

namespace skopos::detail {

// For a program's main. By default glibc hands each freed image back to the kernel, and the page
// faults of the next one cost about as much as converting it.
inline void KeepFreedMemory() {
#ifdef __GLIBC__
  constexpr int kMegabyte = 1 << 20;
  mallopt(M_MMAP_THRESHOLD, 16 * kMegabyte);
  mallopt(M_TRIM_THRESHOLD, 32 * kMegabyte);
#endif
}

}  // namespace skopos::detail
