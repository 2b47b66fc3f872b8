#pragma once

#include <array>

#include "render/facets.hpp"
#include "skopos/core/detail/rasteriser.hpp"

// Lambertian shading of a raster's pixels. Light is linear, and a colour's level goes with its
// square root.
namespace skopos::sim {

// A run of one triangle's pixels keeps one level of its texture for at most this far.
inline constexpr int kMaxRunPx = 32;

struct Lighting {
  std::array<float, 3> gains = {1, 1, 1};  // On the levels of red, green and blue.

  // Null for no shadows. The point at pixel (x, y) and inverse depth w is at (a / c, b / c) in it,
  // with inverse depth w / c, where (a, b, c) is `to_map` times (x, y, 1, w).
  const detail::Raster* shadow_map = nullptr;
  std::array<std::array<float, 4>, 3> to_map{};
};

// Both fill rows `top` to `bottom` of a picture that is as wide as the raster's own images.
void Shade(const detail::Raster& raster, Facets& facets, const Lighting& lighting, int top,
           int bottom, Image<Packed>& picture);
void ShadePlainly(const detail::Raster& raster, Facets& facets, const Lighting& lighting, int top,
                  int bottom, Image<Packed>& picture);

}  // namespace skopos::sim
