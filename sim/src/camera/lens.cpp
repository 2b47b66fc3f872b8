#include "camera/lens.hpp"

#include <Eigen/Geometry>
#include <opencv2/imgproc.hpp>

#include "skopos/core/detail/kernels.hpp"
#include "skopos/core/opencv.hpp"

namespace skopos::sim {
namespace {

cv::Mat AsBytes(const Image<std::uint32_t>& picture, int width) {
  return {picture.height(), width, CV_8UC4, const_cast<std::uint32_t*>(picture.row(0)),
          sizeof(std::uint32_t) * picture.width()};
}

}  // namespace

Lens::Lens(const Intrinsics& intrinsics) : intrinsics_(intrinsics), pinhole_(intrinsics) {
  if (!intrinsics.IsDistorted()) return;
  pinhole_.distortion = {};
  sources_.fill(Image<float>(intrinsics.width, intrinsics.height));

  // The corners of a wild lens model are held to half an image beyond the frame.
  const Eigen::Array2d size(intrinsics.width, intrinsics.height);
  Eigen::AlignedBox2d seen;
  for (int y = 0; y < intrinsics.height; ++y) {
    for (int x = 0; x < intrinsics.width; ++x) {
      Eigen::Array2d source = pinhole_.Project(intrinsics.Unproject({x, y}));
      if (!source.allFinite()) source.setZero();
      source = source.max(-size / 2).min(1.5 * size);
      seen.extend(source.matrix());
      for (int axis = 0; axis < 2; ++axis) sources_[axis](x, y) = static_cast<float>(source[axis]);
    }
  }

  const Eigen::Array2d corner = seen.min().array().floor() - 1;
  const Eigen::Array2i extent = (seen.max().array() - corner).cast<int>() + 3;
  pinhole_.width = extent.x();
  pinhole_.height = extent.y();
  pinhole_.cx -= corner.x();
  pinhole_.cy -= corner.y();
  for (int axis = 0; axis < 2; ++axis) {
    for (float& source : sources_[axis].pixels()) source -= static_cast<float>(corner[axis]);
  }
}

Image<std::uint32_t> Lens::WarpColours(const Image<std::uint32_t>& picture) const {
  Image<std::uint32_t> warped(detail::PaddedWidth(intrinsics_.width), intrinsics_.height);
  cv::remap(AsBytes(picture, pinhole_.width), AsBytes(warped, intrinsics_.width),
            AsMat(sources_[0]), AsMat(sources_[1]), cv::INTER_LINEAR);
  return warped;
}

}  // namespace skopos::sim
