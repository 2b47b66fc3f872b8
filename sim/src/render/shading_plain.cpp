#include <algorithm>
#include <cmath>

#include "render/shading.hpp"

namespace skopos::sim {
namespace {

Eigen::Array3f Unpack(Packed colour) {
  return Eigen::Array<Packed, 3, 1>(colour & 255, colour >> 8 & 255, colour >> 16 & 255)
      .cast<float>();
}

Eigen::Array3f Sample(const Texture::Level& level, float u, float v) {
  const float x = (u - std::floor(u)) * static_cast<float>(level.width) - 0.5F;
  const float y = (v - std::floor(v)) * static_cast<float>(level.height) - 0.5F;
  const int left = static_cast<int>(std::floor(x)) & (level.width - 1);
  const int top = static_cast<int>(std::floor(y)) & (level.height - 1);
  const auto along_row = [&](int row) -> Eigen::Array3f {
    const Eigen::Array3f first = Unpack(level.texels(left, row));
    return first + (x - std::floor(x)) * (Unpack(level.texels(left + 1, row)) - first);
  };
  const Eigen::Array3f upper = along_row(top);
  return upper + (y - std::floor(y)) * (along_row(top + 1) - upper);
}

bool IsInShadow(const Lighting& lighting, float x, float y, float inverse_depth) {
  if (lighting.shadow_map == nullptr) return false;
  const auto to_map = [&](int axis) {
    const std::array<float, 4>& form = lighting.to_map[axis];
    return form[0] * x + form[1] * y + form[2] + form[3] * inverse_depth;
  };
  const detail::Raster& map = *lighting.shadow_map;
  const auto texel = [&](int axis, int side) {
    return std::clamp(static_cast<int>(std::lrint(to_map(axis) / to_map(2))), 0, side - 1);
  };
  return map.inverse_depth()(texel(0, map.camera().width), texel(1, map.camera().height)) >
         std::abs(inverse_depth / to_map(2));
}

Packed ShadePixel(const Facet& facet, const Texture::Level* level, const Lighting& lighting,
                  float x, float y, float inverse_depth) {
  Eigen::Array3f colour = Unpack(facet.colour);
  if (level != nullptr) {
    const float depth = 1 / facet.one.At(x, y);
    colour = Sample(*level, facet.u.At(x, y) * depth, facet.v.At(x, y) * depth);
  }
  if (inverse_depth > 0) {
    float light = facet.ambient.At(x, y);
    if (!IsInShadow(lighting, x, y, inverse_depth)) light += std::max(0.0F, facet.direct.At(x, y));
    colour *= std::sqrt(std::max(0.0F, light) / inverse_depth);
  }
  Packed packed = 0;
  for (int channel = 0; channel < 3; ++channel) {
    const float lit = std::min(255.0F, colour[channel] * lighting.gains[channel]);
    packed |= static_cast<Packed>(std::lrint(lit)) << (8 * channel);
  }
  return packed;
}

}  // namespace

void ShadePlainly(const detail::Raster& raster, Facets& facets, const Lighting& lighting, int top,
                  int bottom, Image<Packed>& picture) {
  for (int y = top; y < bottom; ++y) {
    const std::uint32_t* ids = raster.ids().row(y);
    const Texture::Level* level = nullptr;
    int run_start = 0;
    for (int x = 0; x < raster.camera().width; ++x) {
      const Facet& facet = facets[ids[x]];
      const Eigen::Vector2f pixel = Eigen::Vector2i(x, y).cast<float>();
      if (x == 0 || ids[x] != ids[x - 1] || x - run_start == kMaxRunPx) {
        run_start = x;
        level = facet.texture != nullptr ? &facet.LevelAt(pixel.x(), pixel.y()) : nullptr;
      }
      picture(x, y) =
          ShadePixel(facet, level, lighting, pixel.x(), pixel.y(), raster.inverse_depth()(x, y));
    }
  }
}

}  // namespace skopos::sim
