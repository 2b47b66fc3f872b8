#include "camera/colour_camera.hpp"

#include <algorithm>

#include "camera/colour_flaws.hpp"
#include "skopos/core/trace.hpp"

namespace skopos::sim {

ColourCamera::ColourCamera(const ColourOptions& options, const CameraDevice& unit, bool shadows,
                           const Random& random, detail::Kernel kernel)
    : options_(options),
      kernel_(kernel),
      lens_(*unit.intrinsics),
      renderer_(lens_.pinhole(), shadows, kernel),
      random_(random) {}

ColourImage ColourCamera::Capture(std::span<const Drawable> drawables,
                                  const Pose& world_from_camera, const Light& light) {
  SKOPOS_ZONE("simulate colour");
  const Image<Packed>& straight = renderer_.Render(View(drawables, world_from_camera), light);
  const Image<Packed> warped = lens_.distorts() ? lens_.WarpColours(straight) : Image<Packed>();

  const Random noise = random_.At(captures_++);
  const auto sense = kernel_ == detail::Kernel::kVector ? SenseColour : SenseColourPlainly;
  ColourImage image(lens_.intrinsics().width, lens_.intrinsics().height);
  detail::ForEachBand(image.height(), [&](int top, int bottom) {
    sense(lens_.distorts() ? warped : straight, options_, noise, top, bottom, image);
  });
  return image;
}

Labels ColourCamera::Label(std::span<const Drawable> drawables, const Pose& world_from_camera,
                           std::span<const int> parts) const {
  const View view(drawables, world_from_camera);
  detail::Raster raster(lens_.pinhole());
  raster.Draw(view.meshes());

  std::vector<std::uint16_t> numbers;
  for (const Drawable& drawable : drawables) {
    const auto part = std::ranges::find(parts, drawable.owner);
    const auto number = part == parts.end() ? 0 : part - parts.begin() + 1;
    numbers.push_back(static_cast<std::uint16_t>(number));
  }
  Labels labels = {.intrinsics = lens_.intrinsics(),
                   .depth = raster.Depth(),
                   .parts = {lens_.pinhole().width, lens_.pinhole().height}};
  for (int y = 0; y < labels.parts.height(); ++y) {
    for (int x = 0; x < labels.parts.width(); ++x) {
      const std::uint32_t id = raster.ids()(x, y);
      if (id != 0) labels.parts(x, y) = numbers[view.IndexOf(id)];
    }
  }
  if (lens_.distorts()) {
    labels.depth = lens_.WarpExactly(labels.depth);
    labels.parts = lens_.WarpExactly(labels.parts);
  }
  return labels;
}

}  // namespace skopos::sim
