#include "raster/fill.hpp"

#include "skopos/core/detail/kernels.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "raster/fill.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace skopos::detail::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

template <bool kWithIds>
void FillAll(std::span<const ScreenTriangle> triangles, const Canvas canvas) {
  const hn::CappedTag<float, kMaxLanes> d;
  const hn::RebindToUnsigned<decltype(d)> du;
  const int lanes = static_cast<int>(hn::Lanes(d));
  const auto lane_numbers = hn::Iota(d, 0);
  const auto step = hn::Set(d, static_cast<float>(lanes));

  for (const ScreenTriangle& triangle : triangles) {
    const TriangleScan scan(triangle, canvas);
    const auto id = hn::Set(du, triangle.id);
    const auto per_x = hn::Set(d, scan.inverse_depth_per_x());
    for (int y = scan.top(); y < scan.bottom(); ++y) {
      const auto [left, right] = scan.Crossings(static_cast<float>(y));
      if (!(left < right)) continue;
      const auto row_start = hn::Set(d, scan.InverseDepthAtRowStart(static_cast<float>(y)));
      const int first = static_cast<int>(left);
      const std::ptrdiff_t row = static_cast<std::ptrdiff_t>(y) * canvas.stride;
      auto columns = hn::Set(d, static_cast<float>(first)) + lane_numbers;
      for (int x = first; x <= static_cast<int>(right); x += lanes, columns += step) {
        const auto ours = hn::MulAdd(per_x, columns, row_start);
        const auto theirs = hn::LoadU(d, canvas.inverse_depth + row + x);
        const auto inside = hn::And(columns >= hn::Set(d, left), columns < hn::Set(d, right));
        const auto wins = hn::And(inside, ours > theirs);
        hn::StoreU(hn::IfThenElse(wins, ours, theirs), d, canvas.inverse_depth + row + x);
        if constexpr (kWithIds) {
          std::uint32_t* ids = canvas.ids + row + x;
          hn::StoreU(hn::IfThenElse(hn::RebindMask(du, wins), id, hn::LoadU(du, ids)), du, ids);
        }
      }
    }
  }
}

void FillVectors(std::span<const ScreenTriangle> triangles, const Canvas& canvas) {
  if (canvas.ids != nullptr) {
    FillAll<true>(triangles, canvas);
  } else {
    FillAll<false>(triangles, canvas);
  }
}

}  // namespace skopos::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace skopos::detail {

HWY_EXPORT(FillVectors);

void Fill(std::span<const ScreenTriangle> triangles, const Canvas& canvas) {
  HWY_DYNAMIC_DISPATCH(FillVectors)(triangles, canvas);
}

void FillPlainly(std::span<const ScreenTriangle> triangles, const Canvas& canvas) {
  for (const ScreenTriangle& triangle : triangles) {
    const TriangleScan scan(triangle, canvas);
    for (int y = scan.top(); y < scan.bottom(); ++y) {
      const auto [left, right] = scan.Crossings(static_cast<float>(y));
      const float row_start = scan.InverseDepthAtRowStart(static_cast<float>(y));
      const int end = FirstPixel(right, 0, canvas.width);
      for (int x = FirstPixel(left, 0, canvas.width); x < end; ++x) {
        const std::ptrdiff_t at = static_cast<std::ptrdiff_t>(y) * canvas.stride + x;
        const float ours = row_start + scan.inverse_depth_per_x() * static_cast<float>(x);
        if (!(ours > canvas.inverse_depth[at])) continue;
        canvas.inverse_depth[at] = ours;
        if (canvas.ids != nullptr) canvas.ids[at] = triangle.id;
      }
    }
  }
}

}  // namespace skopos::detail
#endif
