// Short names for the vectors of the hot loops. Highway reads this once for each instruction set.
#if defined(SKOPOS_SIM_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SKOPOS_SIM_LANES_INL
#undef SKOPOS_SIM_LANES_INL
#else
#define SKOPOS_SIM_LANES_INL
#endif

#include <hwy/highway.h>

#include <cstdint>

#include "skopos/core/detail/kernels.hpp"

HWY_BEFORE_NAMESPACE();
namespace skopos::sim::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

inline constexpr hn::CappedTag<float, detail::kMaxLanes> kFloats;
inline constexpr hn::CappedTag<std::int32_t, detail::kMaxLanes> kInts;
inline constexpr hn::CappedTag<std::uint32_t, detail::kMaxLanes> kWords;

using VecF = hn::Vec<decltype(kFloats)>;
using VecI = hn::Vec<decltype(kInts)>;
using VecU = hn::Vec<decltype(kWords)>;

HWY_INLINE int LaneCount() { return static_cast<int>(hn::Lanes(kFloats)); }

HWY_INLINE VecF Floats(float value) { return hn::Set(kFloats, value); }
HWY_INLINE VecI Ints(std::int32_t value) { return hn::Set(kInts, value); }
HWY_INLINE VecU Words(std::uint32_t value) { return hn::Set(kWords, value); }

// first, first + 1 and so on. Highway's Iota would build these anew at every call.
HWY_INLINE VecI Counting(int first) {
  static constexpr std::int32_t kLaneNumbers[detail::kMaxLanes] = {0, 1, 2,  3,  4,  5,  6,  7,
                                                                   8, 9, 10, 11, 12, 13, 14, 15};
  return Ints(first) + hn::LoadU(kInts, kLaneNumbers);
}

HWY_INLINE VecF Columns(int first) { return hn::ConvertTo(kFloats, Counting(first)); }

// As HashedBits in camera/noise.hpp, for the pixels from `first` on.
HWY_INLINE VecU HashedWords(std::uint32_t row_key, int first) {
  VecU bits = Words(row_key) + hn::BitCast(kWords, Counting(first));
  bits = (bits ^ hn::ShiftRight<16>(bits)) * Words(0x7feb352d);
  bits = (bits ^ hn::ShiftRight<15>(bits)) * Words(0x846ca68b);
  return bits ^ hn::ShiftRight<16>(bits);
}

template <int kByte>
HWY_INLINE VecF ByteOf(VecU words) {
  return hn::ConvertTo(kFloats, hn::BitCast(kInts, hn::ShiftRight<8 * kByte>(words) & Words(255)));
}

}  // namespace skopos::sim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
