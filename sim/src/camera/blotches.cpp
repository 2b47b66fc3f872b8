#include "camera/blotches.hpp"

#include <numeric>
#include <span>

#include "camera/noise.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "camera/blotches.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace skopos::sim::HWY_NAMESPACE {

void ReplaceWhiteRow(std::uint32_t key, std::uint32_t mask, std::uint32_t* white,
                     std::span<std::uint32_t> column_sums) {
  for (int x = 0; x < std::ssize(column_sums); x += LaneCount()) {
    const VecU fresh = HashedWords(key, x) & Words(mask);
    const VecU sums = hn::LoadU(kWords, &column_sums[x]) - hn::LoadU(kWords, white + x) + fresh;
    hn::StoreU(sums, kWords, &column_sums[x]);
    hn::StoreU(fresh, kWords, white + x);
  }
}

void SumAlongRow(const std::uint32_t* column_sums, int window_px, std::span<std::uint32_t> sums) {
  for (int x = 0; x < std::ssize(sums); x += LaneCount()) {
    VecU sum = hn::LoadU(kWords, column_sums + x);
    for (int step = 1; step < window_px; ++step) sum += hn::LoadU(kWords, column_sums + x + step);
    hn::StoreU(sum, kWords, &sums[x]);
  }
}

}  // namespace skopos::sim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace skopos::sim {

HWY_EXPORT(ReplaceWhiteRow);
HWY_EXPORT(SumAlongRow);

Blotches::Blotches(const Random& random, int width, int window_px, int first_row,
                   detail::Kernel kernel)
    : random_(random),
      window_px_(window_px),
      next_white_row_(first_row),
      kernel_(kernel),
      white_(detail::PaddedWidth(width) * window_px),
      column_sums_(detail::PaddedWidth(width)),
      sums_(detail::PaddedWidth(width) - detail::kMaxLanes) {
  for (int row = 1; row < window_px; ++row) Slide();
}

void Blotches::Slide() {
  constexpr std::uint32_t kTwoBitsOfEachByte = 0x03030303;
  std::uint32_t* oldest = &white_[next_white_row_ % window_px_ * column_sums_.size()];
  const std::uint32_t key = RowKey(random_, next_white_row_++);
  if (kernel_ == detail::Kernel::kVector) {
    HWY_DYNAMIC_DISPATCH(ReplaceWhiteRow)(key, kTwoBitsOfEachByte, oldest, column_sums_);
    return;
  }
  for (int x = 0; x < std::ssize(column_sums_); ++x) {
    column_sums_[x] -= oldest[x];
    oldest[x] = HashedBits(key, x) & kTwoBitsOfEachByte;
    column_sums_[x] += oldest[x];
  }
}

const std::uint32_t* Blotches::NextRow() {
  Slide();
  if (kernel_ == detail::Kernel::kVector) {
    HWY_DYNAMIC_DISPATCH(SumAlongRow)(column_sums_.data(), window_px_, sums_);
  } else {
    for (std::size_t x = 0; x < sums_.size(); ++x) {
      sums_[x] = std::accumulate(&column_sums_[x], &column_sums_[x + window_px_], 0U);
    }
  }
  return sums_.data();
}

}  // namespace skopos::sim
#endif
