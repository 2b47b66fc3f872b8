#pragma once

#include "camera/camera_options.hpp"
#include "camera/lens.hpp"
#include "render/renderer.hpp"
#include "skopos/core/devices.hpp"
#include "skopos/core/random.hpp"
#include "skopos/core/rig.hpp"

namespace skopos::sim {

// The colour half of one unit.
class ColourCamera {
 public:
  ColourCamera(const ColourOptions& options, const CameraDevice& unit, bool shadows,
               const Random& random, detail::Kernel kernel = detail::Kernel::kVector);

  ColourImage Capture(std::span<const Drawable> drawables, const Pose& world_from_camera,
                      const Light& light);

  // Without names. A pixel's part is 1 + the place of its drawable's owner in `parts`.
  Labels Label(std::span<const Drawable> drawables, const Pose& world_from_camera,
               std::span<const int> parts) const;

 private:
  ColourOptions options_;
  detail::Kernel kernel_;
  Lens lens_;
  Renderer renderer_;
  Random random_;
  std::uint64_t captures_ = 0;
};

}  // namespace skopos::sim
