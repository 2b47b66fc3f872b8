#include "camera/colour_flaws.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <vector>

#include "camera/noise.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "camera/colour_flaws.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace skopos::sim::HWY_NAMESPACE {

constexpr hn::CappedTag<std::int16_t, detail::kMaxLanes> kLevels;
using VecL = hn::Vec<decltype(kLevels)>;

// Noisy levels of one channel for the even columns, and another for the odd ones.
void Expose(const Packed* picture, int width, std::array<int, 2> channels,
            const ColourOptions& options, std::uint32_t key, std::int16_t* levels) {
  const auto variance = [](double sigma) {
    return static_cast<float>(sigma * sigma) / (kByteSumSigma * kByteSumSigma);
  };
  const VecF dark = Floats(variance(options.dark_noise));
  const VecF shot = Floats(variance(options.shot_noise) / 255);
  const hn::Rebind<std::int16_t, decltype(kInts)> narrow;
  for (int x = 0; x < width; x += LaneCount()) {
    const VecI colours = hn::BitCast(kInts, hn::LoadU(kWords, picture + x));
    const VecI shifted = hn::IfThenElse(hn::TestBit(Counting(x), Ints(1)),
                                        hn::ShiftRightSame(colours, 8 * channels[1]),
                                        hn::ShiftRightSame(colours, 8 * channels[0]));
    const VecF level = hn::ConvertTo(kFloats, shifted & Ints(255));

    const VecU bits = HashedWords(key, x);
    const VecU pairs = (bits & Words(0x00ff00ff)) + (hn::ShiftRight<8>(bits) & Words(0x00ff00ff));
    const VecI sum = hn::BitCast(kInts, (pairs & Words(0xffff)) + hn::ShiftRight<16>(pairs));
    const VecF noise = hn::ConvertTo(kFloats, sum) - Floats(kByteSumMean);

    const VecF noisy = hn::MulAdd(noise, hn::Sqrt(hn::MulAdd(shot, level, dark)), level);
    const VecI rounded = hn::NearestInt(hn::Min(hn::Max(noisy, Floats(0)), Floats(255)));
    hn::StoreU(hn::DemoteTo(narrow, rounded), narrow, levels + x);
  }
}

HWY_INLINE void StoreColours(VecL red, VecL green, VecL blue, std::uint8_t* bytes) {
  const hn::Rebind<std::uint8_t, decltype(kLevels)> narrow;
  hn::StoreInterleaved3(hn::DemoteTo(narrow, red), hn::DemoteTo(narrow, green),
                        hn::DemoteTo(narrow, blue), narrow, bytes);
}

// The rows are the one above, this one and the one below.
void Demosaic(const std::array<std::int16_t*, 3> rows, int width, int y, std::uint8_t* bytes) {
  const bool is_red_row = y % 2 == 0;
  const VecL one = hn::Set(kLevels, 1);
  const VecL lane_numbers = hn::Iota(kLevels, 0);
  for (int x = 0; x < width; x += static_cast<int>(hn::Lanes(kLevels))) {
    const auto at = [&](int row, int step)
                        HWY_ATTR { return hn::LoadU(kLevels, rows[row] + x + step); };
    const VecL own = at(1, 0);
    const VecL beside = at(1, -1) + at(1, 1) + one;
    const VecL upright = at(0, 0) + at(2, 0) + one;
    const VecL diagonal = at(0, -1) + at(0, 1) + at(2, -1) + at(2, 1) + one + one;
    const auto is_green =
        hn::TestBit(lane_numbers + hn::Set(kLevels, static_cast<std::int16_t>(x + y + 1)), one);

    const VecL green = hn::IfThenElse(is_green, own, hn::ShiftRight<2>(beside + upright));
    const VecL of_this_row = hn::IfThenElse(is_green, hn::ShiftRight<1>(beside), own);
    const VecL of_next_row =
        hn::IfThenElse(is_green, hn::ShiftRight<1>(upright), hn::ShiftRight<2>(diagonal));
    StoreColours(is_red_row ? of_this_row : of_next_row, green,
                 is_red_row ? of_next_row : of_this_row, bytes + 3 * x);
  }
}

void SenseColourVectors(const Image<Packed>& picture, const ColourOptions& options,
                        const Random& random, int top, int bottom, ColourImage& image) {
  const int width = image.width();
  Image<std::int16_t> levels(picture.width() + 1, 3);
  std::array rows = {levels.row(0) + 1, levels.row(1) + 1, levels.row(2) + 1};
  std::vector<std::uint8_t> bytes(3 * picture.width());

  const auto expose_next = [&](int beyond) {
    rows = {rows[1], rows[2], rows[0]};
    const int y = Mirrored(beyond, image.height());
    Expose(picture.row(y), width, {1 + y % 2, y % 2}, options, RowKey(random, y), rows[2]);
    rows[2][-1] = rows[2][1];
    rows[2][width] = rows[2][width - 2];
  };
  if (options.bayer) {
    expose_next(top - 1);
    expose_next(top);
  }
  for (int y = top; y < bottom; ++y) {
    if (options.bayer) {
      expose_next(y + 1);
      Demosaic(rows, width, y, bytes.data());
    } else {
      for (int channel = 0; channel < 3; ++channel) {
        Expose(picture.row(y), width, {channel, channel}, options, RowKey(random, 3 * y + channel),
               rows[channel]);
      }
      for (int x = 0; x < width; x += static_cast<int>(hn::Lanes(kLevels))) {
        StoreColours(hn::LoadU(kLevels, rows[0] + x), hn::LoadU(kLevels, rows[1] + x),
                     hn::LoadU(kLevels, rows[2] + x), bytes.data() + 3 * x);
      }
    }
    std::memcpy(static_cast<void*>(image.row(y)), bytes.data(), sizeof(Rgb) * width);
  }
}

}  // namespace skopos::sim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace skopos::sim {

HWY_EXPORT(SenseColourVectors);

void SenseColour(const Image<Packed>& picture, const ColourOptions& options, const Random& random,
                 int top, int bottom, ColourImage& image) {
  HWY_DYNAMIC_DISPATCH(SenseColourVectors)(picture, options, random, top, bottom, image);
}

}  // namespace skopos::sim
#endif
