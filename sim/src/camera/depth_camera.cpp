#include "camera/depth_camera.hpp"

#include <algorithm>
#include <vector>

#include "camera/blotches.hpp"
#include "render/view.hpp"
#include "skopos/core/trace.hpp"

namespace skopos::sim {

DepthCamera::DepthCamera(const DepthOptions& options, const CameraDevice& unit,
                         const Random& random, detail::Kernel kernel)
    : options_(options),
      codes_(unit.codes),
      colour_from_depth_(unit.depth_viewpoint ? unit.depth_viewpoint->colour_from_depth
                                              : Pose::Identity()),
      kernel_(kernel),
      lens_(unit.depth_viewpoint ? unit.depth_viewpoint->intrinsics : *unit.intrinsics),
      raster_(lens_.pinhole(), {.with_ids = false, .kernel = kernel}),
      flaws_(options, lens_.pinhole(), codes_.scale_m),
      random_(random) {}

void DepthCamera::Capture(std::span<const Drawable> drawables, const Pose& world_from_camera,
                          const std::function<void(int, const float*)>& take) {
  SKOPOS_ZONE("simulate depth");
  raster_.Clear();
  raster_.Draw(View(drawables, world_from_camera * colour_from_depth_).meshes());

  const bool is_plain = kernel_ == detail::Kernel::kPlain;
  const auto cast_shadow = is_plain ? CastProjectorShadowPlainly : CastProjectorShadow;
  Image<float>& lit = raster_.inverse_depth();
  detail::ForEachBand(flaws_.height, [&](int top, int bottom) {
    std::vector<float> scratch(lit.width());
    for (int y = top; y < bottom; ++y) cast_shadow(flaws_, lit.row(y), scratch.data());
  });

  const auto measure = is_plain ? MeasurePlainly : Measure;
  const Random this_time = random_.At(captures_++);
  detail::ForEachBand(flaws_.height, [&](int top, int bottom) {
    Blotches fresh(this_time, flaws_.width, options_.window_px, top, kernel_);
    Blotches fixed(random_.Stream("fixed"), flaws_.width, options_.window_px, top, kernel_);
    std::vector<float> measured(lit.width());
    for (int y = top; y < bottom; ++y) {
      measure(flaws_, lit, {y, fresh.NextRow(), fixed.NextRow(), measured.data()});
      take(y, measured.data());
    }
  });
}

KinectCodeImage DepthCamera::CaptureCodes(std::span<const Drawable> drawables,
                                          const Pose& world_from_camera) {
  const auto to_codes = kernel_ == detail::Kernel::kPlain ? ToCodesPlainly : ToCodes;
  KinectCodeImage image(flaws_.width, flaws_.height);
  Capture(drawables, world_from_camera,
          [&](int y, const float* row) { to_codes(row, image.width(), codes_, image.row(y)); });
  if (lens_.distorts()) image = lens_.WarpExactly(image);
  return image;
}

DepthImage DepthCamera::CaptureMetres(std::span<const Drawable> drawables,
                                      const Pose& world_from_camera) {
  const auto bias =
      static_cast<float>((options_.code_model.offset - codes_.offset) / codes_.scale_m);
  DepthImage image(flaws_.width, flaws_.height);
  Capture(drawables, world_from_camera, [&](int y, const float* row) {
    std::transform(row, row + image.width(), image.row(y), [bias](float inverse_depth) {
      return inverse_depth > std::max(0.0F, -bias) ? 1 / (inverse_depth + bias) : 0;
    });
  });
  if (lens_.distorts()) image = lens_.WarpExactly(image);
  return image;
}

}  // namespace skopos::sim
