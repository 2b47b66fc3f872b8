#pragma once

#include <functional>

// What the vectorised loops over images have in common.
namespace skopos::detail {

// Each hot loop has a plain twin, which tests and benchmarks compare it with.
enum class Kernel { kVector, kPlain };

inline constexpr int kMaxLanes = 16;

// A row this long lets a whole vector be read or written at any of `width` pixels.
constexpr int PaddedWidth(int width) { return (width / kMaxLanes + 2) * kMaxLanes; }

// Shares the rows of an image among the threads, as bands from `top` up to but not including
// `bottom`. The cuts depend on the thread count, so no result may depend on them.
void ForEachBand(int height, const std::function<void(int top, int bottom)>& work);

}  // namespace skopos::detail
