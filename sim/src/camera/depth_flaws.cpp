#include "camera/depth_flaws.hpp"

#include <algorithm>
#include <limits>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "camera/depth_flaws.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace skopos::sim::HWY_NAMESPACE {

// The least over all pixels to the right is taken in two steps: within one vector's width by
// doubling, and then from vector to vector.
void CastProjectorShadowVectors(const DepthFlaws& flaws, float* row, float* least) {
  const int lanes = LaneCount();
  const int end = (flaws.width + lanes - 1) / lanes * lanes;
  const VecF shift = Floats(flaws.shadow_px_m);
  const auto projector_columns = [&](int x) HWY_ATTR {
    return hn::NegMulAdd(shift, hn::LoadU(kFloats, row + x), Columns(x));
  };
  for (int x = 0; x < end; x += lanes) hn::StoreU(projector_columns(x + 1), kFloats, least + x);
  hn::StoreU(Floats(std::numeric_limits<float>::max()), kFloats, least + end);
  for (int reach = 1; reach < lanes; reach *= 2) {
    for (int x = 0; x < end; x += lanes) {
      const VecF further = hn::LoadU(kFloats, least + x + reach);
      hn::StoreU(hn::Min(hn::LoadU(kFloats, least + x), further), kFloats, least + x);
    }
  }
  VecF to_the_right = Floats(std::numeric_limits<float>::max());
  for (int x = end - lanes; x >= 0; x -= lanes) {
    to_the_right = hn::Min(to_the_right, hn::LoadU(kFloats, least + x));
    const auto is_lit = projector_columns(x) < to_the_right;
    hn::StoreU(hn::IfThenElseZero(is_lit, hn::LoadU(kFloats, row + x)), kFloats, row + x);
  }
}

// The gentler of the two one-sided differences, which is the one that does not cross an edge.
HWY_INLINE VecF Slope(VecF before, VecF here, VecF after) {
  return hn::IfThenElse(hn::Abs(here - before) < hn::Abs(after - here), here - before,
                        after - here);
}

HWY_INLINE VecF CosineOfSlant(const DepthFlaws& flaws, const Image<float>& lit, int x, int y) {
  y = flaws.InnerRow(y);
  const auto at = [&](int right, int down)
                      HWY_ATTR { return hn::LoadU(kFloats, lit.row(y + down) + x + right); };
  const VecF normal_x = Slope(at(-1, 0), at(0, 0), at(1, 0)) * Floats(flaws.fx);
  const VecF normal_y = Slope(at(0, -1), at(0, 0), at(0, 1)) * Floats(flaws.fy);
  const VecF ray_x = (Columns(x) - Floats(flaws.cx)) * Floats(1 / flaws.fx);
  const VecF ray_y = Floats((static_cast<float>(y) - flaws.cy) / flaws.fy);
  const VecF normal_z = at(0, 0) - normal_x * ray_x - normal_y * ray_y;
  return at(0, 0) / hn::Sqrt((normal_x * normal_x + normal_y * normal_y + normal_z * normal_z) *
                             (ray_x * ray_x + ray_y * ray_y + Floats(1)));
}

void MeasureVectors(const DepthFlaws& given, const Image<float>& lit, const DepthRow& given_row) {
  const DepthFlaws flaws = given;  // Copies, which no store can alias.
  const DepthRow row = given_row;
  const VecF mean = Floats(flaws.noise_mean);
  for (int x = 0; x < flaws.width; x += LaneCount()) {
    const VecU fresh = hn::LoadU(kWords, row.fresh + x);
    const VecF luck = ByteOf<kDropout>(fresh);
    const VecF grazing =
        hn::MulAdd(CosineOfSlant(flaws, lit, x, row.y), Floats(flaws.grazing_per_cosine),
                   Floats(flaws.grazing_at_zero));
    const auto drops_out = hn::Or(luck < Floats(flaws.dropout_below), luck < grazing);

    const auto jittered = [&](VecI place, VecF noise, int side) HWY_ATTR {
      const VecI moved = place + hn::NearestInt((noise - mean) * Floats(flaws.edge_noise_px));
      return hn::Min(hn::Max(moved, Ints(0)), Ints(side - 1));
    };
    const VecI index =
        jittered(Ints(row.y), ByteOf<kEdgeY>(fresh), flaws.height) * Ints(lit.width()) +
        jittered(Counting(x), ByteOf<kEdgeX>(fresh), flaws.width);
    const VecF neighbour = hn::GatherIndex(kFloats, lit.row(0), index);
    const VecF own = hn::LoadU(kFloats, lit.row(row.y) + x);
    const VecF seen =
        hn::IfThenElse(hn::Abs(neighbour - own) > Floats(flaws.edge_step), neighbour, own);

    const VecF fixed = ByteOf<kAxial>(hn::LoadU(kWords, row.fixed + x));
    const VecF noisy = seen + (ByteOf<kAxial>(fresh) - mean) * Floats(flaws.fresh_noise) +
                       (fixed - mean) * Floats(flaws.fixed_noise);
    const auto in_range =
        hn::And(hn::And(seen > Floats(0), noisy >= Floats(flaws.min_inverse_depth)),
                noisy <= Floats(flaws.max_inverse_depth));
    hn::StoreU(hn::IfThenElseZero(hn::AndNot(drops_out, in_range), noisy), kFloats,
               row.measured + x);
  }
  std::fill(row.measured + flaws.live_width, row.measured + flaws.width, 0.0F);
}

void ToCodesVectors(const float* inverse_depths, int count, const KinectCodeModel& model,
                    std::uint16_t* codes) {
  const hn::Rebind<std::uint16_t, decltype(kInts)> narrow;
  const VecF scale = Floats(static_cast<float>(model.scale_m));
  const VecF offset = Floats(static_cast<float>(model.offset));
  int x = 0;
  for (; x + LaneCount() <= count; x += LaneCount()) {
    const VecF inverse_depth = hn::LoadU(kFloats, inverse_depths + x);
    const VecF code = hn::NegMulAdd(scale, inverse_depth, offset);
    const auto is_reading = hn::And(inverse_depth > Floats(0), code >= Floats(0));
    const VecF given = hn::IfThenElse(is_reading, code, Floats(KinectCodeModel::kNoReading));
    hn::StoreU(hn::DemoteTo(narrow, hn::NearestInt(given)), narrow, codes + x);
  }
  ToCodesPlainly(inverse_depths + x, count - x, model, codes + x);
}

}  // namespace skopos::sim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace skopos::sim {

HWY_EXPORT(CastProjectorShadowVectors);
HWY_EXPORT(MeasureVectors);
HWY_EXPORT(ToCodesVectors);

void CastProjectorShadow(const DepthFlaws& flaws, float* row, float* scratch) {
  HWY_DYNAMIC_DISPATCH(CastProjectorShadowVectors)(flaws, row, scratch);
}

void Measure(const DepthFlaws& flaws, const Image<float>& lit, const DepthRow& row) {
  HWY_DYNAMIC_DISPATCH(MeasureVectors)(flaws, lit, row);
}

void ToCodes(const float* inverse_depths, int count, const KinectCodeModel& model,
             std::uint16_t* codes) {
  HWY_DYNAMIC_DISPATCH(ToCodesVectors)(inverse_depths, count, model, codes);
}

}  // namespace skopos::sim
#endif
