#include "skopos/core/detail/kinect_images.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace skopos::detail {
namespace {

template <class Pixel>
Intrinsics SizedFor(const Intrinsics& camera, const Image<Pixel>& image) {
  const bool fits = camera.width == image.width() && camera.height == image.height();
  return fits ? camera : camera.Resized(image.width(), image.height());
}

std::vector<int> NearestPixels(const Intrinsics& source, const Intrinsics& target) {
  std::vector<int> indices;
  indices.reserve(static_cast<std::size_t>(target.width) * target.height);
  for (int y = 0; y < target.height; ++y) {
    for (int x = 0; x < target.width; ++x) {
      const Eigen::Array2d at = source.Project(target.Unproject({x, y})).array() + 0.5;
      const bool is_inside = (at >= 0).all() && at.x() < source.width && at.y() < source.height;
      indices.push_back(
          is_inside ? static_cast<int>(at.y()) * source.width + static_cast<int>(at.x()) : -1);
    }
  }
  return indices;
}

}  // namespace

CameraDevice TypicalKinect() {
  return {.rate_hz = 29.968,
          .intrinsics = Intrinsics{640, 480, 525, 525, 319.5, 239.5},
          .depth_viewpoint =
              DepthViewpoint{{640, 480, 575.8, 575.8, 314.5, 235.5}, MakePose({-0.025, 0, 0})}};
}

KinectImages::KinectImages(CameraDevice source, CameraDevice kinect)
    : source_(std::move(source)), kinect_(std::move(kinect)) {
  if (!source_.intrinsics) source_.intrinsics = kinect_.intrinsics;
  if (!source_.depth_viewpoint) source_.depth_viewpoint = {*source_.intrinsics};
}

std::shared_ptr<const ColourImage> KinectImages::Colour(const Sample& sample) {
  const auto* colour = std::get_if<ColourSample>(&sample.data);
  if (colour == nullptr) return nullptr;
  const std::span<const Rgb> pixels = colour->image->pixels();
  const Intrinsics source = SizedFor(*source_.intrinsics, *colour->image);
  const Intrinsics& target = *kinect_.intrinsics;
  if (source == target) return colour->image;

  if (std::exchange(colour_pixels_, pixels.size()) != pixels.size()) {
    colour_sources_ = NearestPixels(source, target);
  }
  auto image = std::make_shared<ColourImage>(target.width, target.height);
  std::ranges::transform(colour_sources_, image->pixels().begin(),
                         [&](int index) { return index < 0 ? Rgb() : pixels[index]; });
  return image;
}

std::shared_ptr<const KinectCodeImage> KinectImages::Codes(const Sample& sample) {
  if (const auto* depth = std::get_if<DepthSample>(&sample.data)) {
    return std::make_shared<const KinectCodeImage>(Encode(*depth->image));
  }
  const auto* codes = std::get_if<KinectDepthSample>(&sample.data);
  if (codes == nullptr) return nullptr;
  const DepthViewpoint& source = *source_.depth_viewpoint;
  const DepthViewpoint& target = *kinect_.depth_viewpoint;
  if (source_.codes == kinect_.codes &&
      SizedFor(source.intrinsics, *codes->image) == target.intrinsics &&
      source.colour_from_depth.isApprox(target.colour_from_depth)) {
    return codes->image;
  }
  return std::make_shared<const KinectCodeImage>(Encode(source_.codes.ToMetres(*codes->image)));
}

KinectCodeImage KinectImages::Encode(const DepthImage& depth) {
  const DepthViewpoint& source = *source_.depth_viewpoint;
  const DepthViewpoint& target = *kinect_.depth_viewpoint;
  if (std::exchange(depth_pixels_, depth.pixels().size()) != depth.pixels().size()) {
    registration_.emplace(
        DepthViewpoint{SizedFor(source.intrinsics, depth),
                       target.colour_from_depth.inverse() * source.colour_from_depth},
        target.intrinsics);
  }
  const DepthImage moved = registration_->Apply(depth);
  KinectCodeImage codes(moved.width(), moved.height());
  std::ranges::transform(moved.pixels(), codes.pixels().begin(), [&](float depth_m) {
    const double code = depth_m > 0 ? kinect_.codes.Code(depth_m) + 0.5 : -1;
    const bool is_readable = code >= 0 && depth_m <= KinectCodeModel::kMaxDepthM;
    return is_readable ? static_cast<std::uint16_t>(code) : KinectCodeModel::kNoReading;
  });
  return codes;
}

}  // namespace skopos::detail
