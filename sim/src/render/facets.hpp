#pragma once

#include <cstdint>
#include <vector>

#include "render/light.hpp"
#include "render/texture.hpp"
#include "render/view.hpp"

namespace skopos::sim {

// A quantity over a triangle, times inverse depth: that product is linear in the pixel.
struct Plane {
  float per_x = 0;
  float per_y = 0;
  float at_origin = 0;

  float At(float x, float y) const { return per_x * x + (per_y * y + at_origin); }
};

// All that is needed to shade one triangle.
struct Facet {
  std::uint32_t id = 0;
  Packed colour = 0;
  Plane ambient;
  Plane direct;  // Negative where the surface faces away from the lamp.

  const std::vector<Texture::Level>* texture = nullptr;
  Plane u;
  Plane v;
  Plane one;

  // The level whose texels are about as large as the pixel there.
  const Texture::Level& LevelAt(float x, float y) const;
};

// Works out the facets of a view as they are asked for, and keeps the recent ones. Id 0, where
// nothing was drawn, has the colour of the background.
class Facets {
 public:
  Facets(const View& view, const Intrinsics& camera, const Light& light);

  const Facet& operator[](std::uint32_t id) {
    if (id == 0) return background_;
    Facet& facet = kept_[id * 0x9e3779b1U >> (32 - kKeptBits)];
    if (facet.id != id) Make(id, facet);
    return facet;
  }

 private:
  static constexpr int kKeptBits = 10;

  // In one drawable's frame.
  struct Surroundings {
    Eigen::Vector3f eye;
    Eigen::Matrix3f plane_from_form;  // From a linear form of rays to one of pixels.
    Eigen::Vector3f towards_lamp;
    Eigen::Vector3f up;
  };

  void Make(std::uint32_t id, Facet& facet) const;

  const View& view_;
  float ambient_;
  std::vector<Surroundings> surroundings_;
  Facet background_;
  std::vector<Facet> kept_;
};

}  // namespace skopos::sim
