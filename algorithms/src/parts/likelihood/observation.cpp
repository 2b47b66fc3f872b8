#include "parts/likelihood/observation.hpp"

#include <numbers>

namespace skopos::algorithms {

Intrinsics GridOf(const Intrinsics& camera, int stride_px) {
  const auto side = [&](int pixels) {
    return ((pixels - 1) / stride_px / kBandRows + 1) * kBandRows;
  };
  return {.width = side(camera.width),
          .height = side(camera.height),
          .fx = camera.fx / stride_px,
          .fy = camera.fy / stride_px,
          .cx = camera.cx / stride_px,
          .cy = camera.cy / stride_px};
}

Window WindowOver(const Intrinsics& grid, const Eigen::AlignedBox2d& rays) {
  const auto round_down = [](double pixel, int limit) {
    return static_cast<int>(std::clamp<double>(pixel, 0, limit)) & -kBandRows;
  };
  const Window window{round_down(grid.fx * rays.min().x() + grid.cx + 1, grid.width),
                      round_down(grid.fy * rays.min().y() + grid.cy + 1, grid.height),
                      round_down(grid.fx * rays.max().x() + grid.cx + kBandRows, grid.width),
                      round_down(grid.fy * rays.max().y() + grid.cy + kBandRows, grid.height)};
  return window.empty() ? Window() : window;
}

Observation::Observation(const PartTrackerOptions& options)
    : model_(options.pixels), drift_(options.pixels.initial_occlusion, options.filter) {}

void Observation::Sample(const DepthImage& depth, const Intrinsics& camera, int stride_px,
                         const Window& window) {
  grid_ = GridOf(camera, stride_px);
  for (Patch* patch : {&depth_m_, &sharpness_per_m_, &tail_, &odds_}) patch->Resize(window);
  std::ranges::fill(odds_.values(), 1.0F);
  for (int y = window.top; y < window.bottom; ++y) {
    for (int x = window.left; x < window.right; ++x) {
      *depth_m_.At(x, y) = ReadingAt(depth, x * stride_px, y * stride_px);
    }
  }
  for (std::size_t i = 0; i < depth_m_.values().size(); ++i) {
    const float z = depth_m_.values()[i];
    sharpness_per_m_.values()[i] = z > 0 ? 1 / (std::numbers::sqrt2_v<float> * model_.Sigma(z)) : 0;
    tail_.values()[i] = z > 0 ? model_.Tail(z) : 1;
  }
}

}  // namespace skopos::algorithms
