#include "pixels.hpp"

#include <algorithm>
#include <cmath>

namespace skopos::recording {
namespace {

template <class Pixel>
Pixel PixelAt(const Image<Pixel>& image, const Eigen::Vector2d& at) {
  return image(static_cast<int>(std::lround(at.x())), static_cast<int>(std::lround(at.y())));
}

Rgb PixelAt(const ColourImage& image, const Eigen::Vector2d& at) {
  const Eigen::Vector2d inside = at.cwiseMax(0);
  const Eigen::Vector2i corner = inside.cast<int>();
  const Eigen::Vector2d share = inside - corner.cast<double>();
  Eigen::Vector3d sum = Eigen::Vector3d::Constant(0.5);
  for (const int down : {0, 1}) {
    for (const int right : {0, 1}) {
      const Rgb pixel = image(std::min(corner.x() + right, image.width() - 1),
                              std::min(corner.y() + down, image.height() - 1));
      sum += std::abs((1 - right - share.x()) * (1 - down - share.y())) *
             Eigen::Vector3d(pixel.r, pixel.g, pixel.b);
    }
  }
  const auto bytes = sum.cast<std::uint8_t>().eval();
  return {bytes[0], bytes[1], bytes[2]};
}

}  // namespace

DepthImage ToMetres(const Image<std::uint16_t>& units, double units_per_metre) {
  DepthImage metres(units.width(), units.height());
  std::ranges::transform(units.pixels(), metres.pixels().begin(),
                         [scale = static_cast<float>(units_per_metre)](std::uint16_t value) {
                           return static_cast<float>(value) / scale;
                         });
  return metres;
}

Image<std::uint16_t> ToUnits(const DepthImage& metres, double units_per_metre) {
  Image<std::uint16_t> units(metres.width(), metres.height());
  std::ranges::transform(metres.pixels(), units.pixels().begin(), [=](float depth_m) {
    const double rounded = depth_m * units_per_metre + 0.5;
    return static_cast<std::uint16_t>(rounded >= 1 && rounded < 65536 ? rounded : 0);
  });
  return units;
}

template <class Pixel>
Image<Pixel> Resample(const Image<Pixel>& image, const Intrinsics& from, const Intrinsics& to) {
  if (from == to) return image;
  Image<Pixel> result(to.width, to.height);
  for (int y = 0; y < to.height; ++y) {
    for (int x = 0; x < to.width; ++x) {
      const Eigen::Vector2d at = from.Project(to.Unproject({x, y}));
      if (at.minCoeff() > -0.5 && at.x() < image.width() - 0.5 && at.y() < image.height() - 0.5) {
        result(x, y) = PixelAt(image, at);
      }
    }
  }
  return result;
}

template ColourImage Resample(const ColourImage&, const Intrinsics&, const Intrinsics&);
template DepthImage Resample(const DepthImage&, const Intrinsics&, const Intrinsics&);
template Image<std::uint16_t> Resample(const Image<std::uint16_t>&, const Intrinsics&,
                                       const Intrinsics&);

}  // namespace skopos::recording
