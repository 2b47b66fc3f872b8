#include <algorithm>
#include <cmath>
#include <opencv2/imgproc.hpp>

#include "skopos/runner/detail/painting.hpp"

namespace skopos::runner {
namespace {

constexpr int kDarkest = 30;  // Below it, viridis is too like the black of no reading.

const std::array<Rgb, 256>& Viridis() {
  static const std::array<Rgb, 256> kColours = [] {
    cv::Mat levels(1, 256, CV_8U);
    for (int i = 0; i < 256; ++i) levels.at<std::uint8_t>(i) = static_cast<std::uint8_t>(i);
    cv::applyColorMap(levels, levels, cv::COLORMAP_VIRIDIS);
    std::array<Rgb, 256> colours;
    for (int i = 0; i < 256; ++i) {
      const cv::Vec3b& bgr = levels.at<cv::Vec3b>(i);
      colours[i] = {bgr[2], bgr[1], bgr[0]};
    }
    return colours;
  }();
  return kColours;
}

}  // namespace

void DepthColours::Follow(const DepthImage& depth) {
  std::vector<float> readings;
  const std::span<const float> pixels = depth.pixels();
  for (std::size_t i = 0; i < pixels.size(); i += 1 + 2 * (pixels.size() / 10'000)) {
    if (pixels[i] > 0 && std::isfinite(pixels[i])) readings.push_back(pixels[i]);
  }
  if (readings.empty()) return;
  const auto nearness_at = [&](std::size_t percent) {
    const auto nth =
        readings.begin() + static_cast<std::ptrdiff_t>(readings.size() * percent / 100);
    std::ranges::nth_element(readings, nth);
    return 1.0 / *nth;
  };
  const double pull = has_range_ ? 0.1 : 1;
  nearest_per_m_ = std::lerp(nearest_per_m_, nearness_at(1), pull);
  farthest_per_m_ = std::lerp(farthest_per_m_, nearness_at(98), pull);
  has_range_ = true;
}

ColourImage DepthColours::Paint(const DepthImage& depth) {
  Follow(depth);
  const auto scale =
      static_cast<float>((255 - kDarkest) / std::max(nearest_per_m_ - farthest_per_m_, 1e-6));
  const float offset = kDarkest - static_cast<float>(farthest_per_m_) * scale;
  const std::array<Rgb, 256>& colours = Viridis();
  ColourImage coloured(depth.width(), depth.height());
  std::ranges::transform(depth.pixels(), coloured.pixels().begin(), [&](float z) {
    return z > 0 ? colours[static_cast<int>(std::clamp(offset + scale / z, 0.F, 255.F))] : Rgb();
  });
  return coloured;
}

Rgb DepthColours::At(double share) {
  return Viridis()[std::lround(std::lerp(kDarkest, 255, std::clamp(share, 0.0, 1.0)))];
}

}  // namespace skopos::runner
