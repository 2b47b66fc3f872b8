#include "sensors/reprojection.hpp"

#include <cmath>

#include "skopos/core/detail/kernels.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sensors/reprojection.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace skopos::detail::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::CappedTag<float, kMaxLanes> kFloats;
constexpr hn::CappedTag<std::int32_t, kMaxLanes> kInts;
using VecF = hn::Vec<decltype(kFloats)>;

HWY_INLINE VecF All(double value) { return hn::Set(kFloats, static_cast<float>(value)); }

HWY_INLINE void Distort(const std::array<double, 8>& distortion, VecF& x, VecF& y) {
  const auto& [k1, k2, p1, p2, k3, k4, k5, k6] = distortion;
  const VecF r2 = x * x + y * y;
  const VecF radial = (All(1) + r2 * (All(k1) + r2 * (All(k2) + r2 * All(k3)))) /
                      (All(1) + r2 * (All(k4) + r2 * (All(k5) + r2 * All(k6))));
  const VecF two_xy = All(2) * x * y;
  x = x * radial + All(p1) * two_xy + All(p2) * (r2 + All(2) * x * x);
  y = y * radial + All(p2) * two_xy + All(p1) * (r2 + All(2) * y * y);
}

HWY_INLINE auto IsBetween(VecF value, double low, double high) {
  return hn::And(value >= All(low), value <= All(high));
}

void ReprojectVectors(const Reprojection& shared, const RayRow rays, int count, Landings& row) {
  // NOLINTNEXTLINE(performance-unnecessary-copy-initialization): no store can alias a copy.
  const Reprojection target = shared;
  const Intrinsics& colour = target.colour;
  const bool is_distorted = colour.IsDistorted();
  float* depths_m = row.depth_m.data();
  std::int32_t* lefts = row.x.data();
  std::int32_t* tops = row.y.data();
  for (int i = 0; i < count; i += static_cast<int>(hn::Lanes(kFloats))) {
    const VecF measured = hn::LoadU(kFloats, depths_m + i);
    const VecF z = hn::MulAdd(measured, hn::LoadU(kFloats, rays[2] + i), All(target.offset_m.z()));
    const VecF per_z = All(1) / z;
    VecF x =
        hn::MulAdd(measured, hn::LoadU(kFloats, rays[0] + i), All(target.offset_m.x())) * per_z;
    VecF y =
        hn::MulAdd(measured, hn::LoadU(kFloats, rays[1] + i), All(target.offset_m.y())) * per_z;
    auto lands = hn::And(hn::And(measured > All(0), z > All(0)),
                         hn::And(IsBetween(x, target.field.min().x(), target.field.max().x()),
                                 IsBetween(y, target.field.min().y(), target.field.max().y())));
    if (is_distorted) Distort(colour.distortion, x, y);
    x = hn::Floor(hn::MulAdd(x, All(colour.fx), All(colour.cx + target.CornerShiftPx())));
    y = hn::Floor(hn::MulAdd(y, All(colour.fy), All(colour.cy + target.CornerShiftPx())));
    lands = hn::And(lands, hn::And(IsBetween(x, 1 - target.footprint_px, colour.width - 1),
                                   IsBetween(y, 1 - target.footprint_px, colour.height - 1)));
    hn::StoreU(hn::ConvertTo(kInts, hn::IfThenElseZero(lands, x)), kInts, lefts + i);
    hn::StoreU(hn::ConvertTo(kInts, hn::IfThenElseZero(lands, y)), kInts, tops + i);
    hn::StoreU(hn::IfThenElseZero(lands, z), kFloats, depths_m + i);
  }
}

}  // namespace skopos::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace skopos::detail {

HWY_EXPORT(ReprojectVectors);

void Reproject(const Reprojection& target, const RayRow& rays, int count, Landings& row) {
  HWY_DYNAMIC_DISPATCH(ReprojectVectors)(target, rays, count, row);
}

void ReprojectPlainly(const Reprojection& target, const RayRow& rays, int count, Landings& row) {
  const Eigen::Array2d last(target.colour.width - 1, target.colour.height - 1);
  for (int i = 0; i < count; ++i) {
    const float measured_m = row.depth_m[i];
    const Eigen::Vector3f point =
        measured_m * Eigen::Vector3f(rays[0][i], rays[1][i], rays[2][i]) + target.offset_m;
    const Eigen::Array2d corner =
        (target.colour.Project(point.cast<double>()).array() + target.CornerShiftPx()).floor();
    const bool lands = measured_m > 0 && point.z() > 0 &&
                       target.field.contains(point.hnormalized()) &&
                       (corner > -target.footprint_px).all() && (corner <= last).all();
    row.x[i] = lands ? static_cast<int>(corner.x()) : 0;
    row.y[i] = lands ? static_cast<int>(corner.y()) : 0;
    row.depth_m[i] = lands ? point.z() : 0;
  }
}

}  // namespace skopos::detail
#endif
