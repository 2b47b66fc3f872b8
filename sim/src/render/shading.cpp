#include "render/shading.hpp"

#include <vector>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "render/shading.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace skopos::sim::HWY_NAMESPACE {

// One row between its two passes. The light is still times the inverse depth.
struct Row {
  Packed* colours;
  float* ambient;
  float* direct;
};

HWY_INLINE VecF At(const Plane& plane, VecF x, float y) {
  return hn::MulAdd(Floats(plane.per_x), x, Floats(plane.per_y * y + plane.at_origin));
}

// Blends two channels at once, each in the low byte of a half word. The share is out of 256.
HWY_INLINE VecU Blend(VecU from, VecU to, VecU share) {
  return hn::ShiftRight<8>(hn::ShiftLeft<8>(from) + (to - from) * share + Words(0x00800080)) &
         Words(0x00ff00ff);
}

HWY_INLINE VecU Sample(const Texture::Level& level, VecF u, VecF v) {
  const auto in_256ths = [](VecF coordinate, int side) HWY_ATTR {
    const VecF wrapped = coordinate - hn::Floor(coordinate);
    return hn::ConvertTo(
        kInts, hn::MulAdd(wrapped, Floats(256.0F * static_cast<float>(side)), Floats(-127.5F)));
  };
  const VecI x = in_256ths(u, level.width);
  const VecI y = in_256ths(v, level.height);
  const int stride = level.texels.width();
  const VecI index = (hn::ShiftRight<8>(y) & Ints(level.height - 1)) * Ints(stride) +
                     (hn::ShiftRight<8>(x) & Ints(level.width - 1));
  const VecU right = hn::BitCast(kWords, x) & Words(255);
  const VecU down = hn::BitCast(kWords, y) & Words(255);

  const Packed* texels = level.texels.row(0);
  const VecU a = hn::GatherIndex(kWords, texels, index);
  const VecU b = hn::GatherIndex(kWords, texels + 1, index);
  const VecU c = hn::GatherIndex(kWords, texels + stride, index);
  const VecU d = hn::GatherIndex(kWords, texels + stride + 1, index);
  const auto pair = [&](int shift) HWY_ATTR {
    const auto of = [shift](VecU texel)
                        HWY_ATTR { return hn::ShiftRightSame(texel, shift) & Words(0x00ff00ff); };
    return Blend(Blend(of(a), of(b), right), Blend(of(c), of(d), right), down);
  };
  return pair(0) | hn::ShiftLeft<8>(pair(8));
}

// Paints the run of one triangle that starts at `start`, and returns where the next one starts.
// What spills beyond its end, that one paints over.
HWY_INLINE int PaintRun(const Facet& facet, const std::uint32_t* ids, int start, int width, float y,
                        const Row& row) {
  const Texture::Level* level =
      facet.texture != nullptr ? &facet.LevelAt(static_cast<float>(start), y) : nullptr;
  const int end = std::min(start + kMaxRunPx, width);
  for (int x = start; x < end; x += LaneCount()) {
    const VecF columns = Columns(x);
    hn::StoreU(At(facet.ambient, columns, y), kFloats, row.ambient + x);
    hn::StoreU(At(facet.direct, columns, y), kFloats, row.direct + x);
    VecU colours = Words(facet.colour);
    if (level != nullptr) {
      const VecF depth = Floats(1) / At(facet.one, columns, y);
      colours = Sample(*level, At(facet.u, columns, y) * depth, At(facet.v, columns, y) * depth);
    }
    hn::StoreU(colours, kWords, row.colours + x);
    const auto other = hn::FindFirstTrue(kWords, hn::LoadU(kWords, ids + x) != Words(facet.id));
    if (other >= 0) return x + static_cast<int>(other);
  }
  return end;
}

// The lamp's light, where the shadow map lets it through.
HWY_INLINE VecF Unshaded(VecF direct, const Lighting& lighting, VecF x, float y,
                         VecF inverse_depth) {
  const auto to_map = [&](int axis) HWY_ATTR {
    const std::array<float, 4>& form = lighting.to_map[axis];
    return hn::MulAdd(Floats(form[3]), inverse_depth,
                      hn::MulAdd(Floats(form[0]), x, Floats(form[1] * y + form[2])));
  };
  const detail::Raster& map = *lighting.shadow_map;
  const VecF scale = Floats(1) / to_map(2);
  const auto texel = [&](int axis, int side) HWY_ATTR {
    return hn::Min(hn::Max(hn::NearestInt(to_map(axis) * scale), Ints(0)), Ints(side - 1));
  };
  const VecI index = texel(1, map.camera().height) * Ints(map.inverse_depth().width()) +
                     texel(0, map.camera().width);
  const VecF caster = hn::GatherIndex(kFloats, map.inverse_depth().row(0), index);
  return hn::IfThenZeroElse(caster > hn::Abs(inverse_depth * scale), direct);
}

void LightRow(const float* inverse_depths, const Lighting lighting, int width, float y,
              const Row row) {
  for (int x = 0; x < width; x += LaneCount()) {
    const VecF inverse_depth = hn::LoadU(kFloats, inverse_depths + x);
    VecF direct = hn::ZeroIfNegative(hn::LoadU(kFloats, row.direct + x));
    if (lighting.shadow_map != nullptr) {
      direct = Unshaded(direct, lighting, Columns(x), y, inverse_depth);
    }
    const VecF light = hn::ZeroIfNegative(hn::LoadU(kFloats, row.ambient + x) + direct);
    const VecF gain =
        hn::IfThenElse(inverse_depth > Floats(0), hn::Sqrt(light / inverse_depth), Floats(1));

    const VecI colours = hn::BitCast(kInts, hn::LoadU(kWords, row.colours + x));
    const auto lit = [&](VecI levels, int channel) HWY_ATTR {
      const VecF level = hn::ConvertTo(kFloats, levels & Ints(255));
      return hn::NearestInt(hn::Min(level * gain * Floats(lighting.gains[channel]), Floats(255)));
    };
    const VecI packed = lit(colours, 0) | hn::ShiftLeft<8>(lit(hn::ShiftRight<8>(colours), 1)) |
                        hn::ShiftLeft<16>(lit(hn::ShiftRight<16>(colours), 2));
    hn::StoreU(hn::BitCast(kWords, packed), kWords, row.colours + x);
  }
}

void ShadeVectors(const detail::Raster& raster, Facets& facets, const Lighting& lighting, int top,
                  int bottom, Image<Packed>& picture) {
  const int width = raster.camera().width;
  std::vector<float> ambient(picture.width());
  std::vector<float> direct(picture.width());
  for (int y = top; y < bottom; ++y) {
    const Row row = {picture.row(y), ambient.data(), direct.data()};
    const std::uint32_t* ids = raster.ids().row(y);
    for (int x = 0; x < width;) {
      x = PaintRun(facets[ids[x]], ids, x, width, static_cast<float>(y), row);
    }
    LightRow(raster.inverse_depth().row(y), lighting, width, static_cast<float>(y), row);
  }
}

}  // namespace skopos::sim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace skopos::sim {

HWY_EXPORT(ShadeVectors);

void Shade(const detail::Raster& raster, Facets& facets, const Lighting& lighting, int top,
           int bottom, Image<Packed>& picture) {
  HWY_DYNAMIC_DISPATCH(ShadeVectors)(raster, facets, lighting, top, bottom, picture);
}

}  // namespace skopos::sim
#endif
