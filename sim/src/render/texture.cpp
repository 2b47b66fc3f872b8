#include "render/texture.hpp"

#include <tbb/task_arena.h>

#include <algorithm>
#include <bit>
#include <opencv2/imgproc.hpp>

#include "skopos/core/opencv.hpp"

namespace skopos::sim {
namespace {

int SideFor(int pixels) {
  return static_cast<int>(std::min(std::bit_ceil(static_cast<unsigned>(pixels)), 2048U));
}

ColourImage Resized(const ColourImage& image, int width, int height) {
  ColourImage resized(width, height);
  const cv::Mat target = AsMat(resized);
  cv::resize(AsMat(image), target, target.size(), 0, 0, cv::INTER_AREA);
  return resized;
}

Texture::Level MakeLevel(const ColourImage& image) {
  Image<Packed> texels(image.width() + 1, image.height() + 1);
  for (int y = 0; y < texels.height(); ++y) {
    const Rgb* row = image.row(y % image.height());
    std::transform(row, row + image.width(), texels.row(y), Pack);
    texels(image.width(), y) = texels(0, y);
  }
  return {image.width(), image.height(), std::move(texels)};
}

std::vector<Texture::Level> MakeLevels(const ColourImage& picture) {
  ColourImage image = Resized(picture, SideFor(picture.width()), SideFor(picture.height()));
  std::vector<Texture::Level> levels = {MakeLevel(image)};
  while (image.width() > 1 || image.height() > 1) {
    image = Resized(image, std::max(image.width() / 2, 1), std::max(image.height() / 2, 1));
    levels.push_back(MakeLevel(image));
  }
  return levels;
}

}  // namespace

const std::vector<Texture::Level>& Texture::levels() const {
  std::call_once(painted_, [this] {
    // While it waits for OpenCV's threads, this one must not take up work that comes back here.
    tbb::this_task_arena::isolate([this] { levels_ = MakeLevels(paint_()); });
  });
  return levels_;
}

}  // namespace skopos::sim
