#include "render/renderer.hpp"

#include "render/shading.hpp"
#include "skopos/core/trace.hpp"

namespace skopos::sim {
namespace {

// Takes (x, y, 1, inverse depth) to the point, up to scale.
Eigen::Matrix4d PointFromPixel(const Intrinsics& camera) {
  Eigen::Matrix4d matrix = Eigen::Matrix4d::Identity();
  matrix.topLeftCorner<2, 3>() << 1 / camera.fx, 0, -camera.cx / camera.fx,  //
      0, 1 / camera.fy, -camera.cy / camera.fy;
  return matrix;
}

void Aim(const ShadowMap& map, const Intrinsics& camera, const Pose& world_from_camera,
         Lighting& lighting) {
  const Eigen::Matrix4d to_map = PointFromPixel(map.raster().camera()).inverse() *
                                 (map.world_from_lamp().inverse() * world_from_camera).matrix() *
                                 PointFromPixel(camera);
  lighting.shadow_map = &map.raster();
  for (int row = 0; row < 3; ++row) {
    Eigen::RowVector4f::Map(lighting.to_map[row].data()) = to_map.row(row).cast<float>();
  }
}

}  // namespace

Renderer::Renderer(const Intrinsics& camera, bool shadows, detail::Kernel kernel)
    : shadows_(shadows),
      kernel_(kernel),
      raster_(camera, {.kernel = kernel}),
      shadow_map_(kernel),
      picture_(detail::PaddedWidth(camera.width), camera.height) {}

const Image<Packed>& Renderer::Render(const View& view, const Light& light) {
  const Intrinsics& camera = raster_.camera();
  Lighting lighting;
  Eigen::Array3f::Map(lighting.gains.data()) = light.power.sqrt().cast<float>();
  if (shadows_ &&
      shadow_map_.Update(view.drawables(), light.from, view.world_from_camera().translation())) {
    Aim(shadow_map_, camera, view.world_from_camera(), lighting);
  }

  raster_.Clear();
  raster_.Draw(view.meshes());

  SKOPOS_ZONE("shade");
  const auto shade = kernel_ == detail::Kernel::kVector ? Shade : ShadePlainly;
  detail::ForEachBand(camera.height, [&](int top, int bottom) {
    Facets facets(view, camera, light);
    shade(raster_, facets, lighting, top, bottom, picture_);
  });
  return picture_;
}

}  // namespace skopos::sim
