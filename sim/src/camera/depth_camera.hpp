#pragma once

#include <functional>
#include <span>

#include "camera/depth_flaws.hpp"
#include "camera/lens.hpp"
#include "render/model.hpp"
#include "skopos/core/detail/rasteriser.hpp"
#include "skopos/core/devices.hpp"
#include "skopos/core/random.hpp"

namespace skopos::sim {

// The depth half of one unit. Its poses are those of the colour camera beside it.
class DepthCamera {
 public:
  DepthCamera(const DepthOptions& options, const CameraDevice& unit, const Random& random,
              detail::Kernel kernel = detail::Kernel::kVector);

  KinectCodeImage CaptureCodes(std::span<const Drawable> drawables, const Pose& world_from_camera);

  // What the calibration would make of the codes, had they not been rounded.
  DepthImage CaptureMetres(std::span<const Drawable> drawables, const Pose& world_from_camera);

 private:
  // Hands over each row of measured inverse depths, on any thread.
  void Capture(std::span<const Drawable> drawables, const Pose& world_from_camera,
               const std::function<void(int y, const float* row)>& take);

  DepthOptions options_;
  KinectCodeModel codes_;
  Pose colour_from_depth_;
  detail::Kernel kernel_;
  Lens lens_;
  detail::Raster raster_;
  DepthFlaws flaws_;
  Random random_;
  std::uint64_t captures_ = 0;
};

}  // namespace skopos::sim
