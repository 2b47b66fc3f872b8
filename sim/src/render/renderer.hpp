#pragma once

#include "render/light.hpp"
#include "render/shadow_map.hpp"
#include "render/view.hpp"

namespace skopos::sim {

// Flawless colour pictures for one pinhole camera: textured, shaded, and with cast shadows.
class Renderer {
 public:
  Renderer(const Intrinsics& camera, bool shadows, detail::Kernel kernel);

  // The picture is PaddedWidth wide, and is good until the next call.
  const Image<Packed>& Render(const View& view, const Light& light);

 private:
  bool shadows_;
  detail::Kernel kernel_;
  detail::Raster raster_;
  ShadowMap shadow_map_;
  Image<Packed> picture_;
};

}  // namespace skopos::sim
