#include <algorithm>
#include <array>
#include <cmath>

#include "camera/colour_flaws.hpp"
#include "camera/noise.hpp"

namespace skopos::sim {
namespace {

std::uint8_t Expose(Packed colour, int channel, std::uint32_t bits, const ColourOptions& options) {
  const double level = ByteOf(colour, channel);
  const double sigma = std::sqrt(options.dark_noise * options.dark_noise +
                                 options.shot_noise * options.shot_noise * level / 255);
  const double sum = ByteOf(bits, 0) + ByteOf(bits, 1) + ByteOf(bits, 2) + ByteOf(bits, 3);
  const double noisy = level + sigma * (sum - kByteSumMean) / kByteSumSigma;
  return static_cast<std::uint8_t>(std::lrint(std::clamp(noisy, 0.0, 255.0)));
}

int ChannelAt(int x, int y) { return 1 + y % 2 - x % 2; }

// `mosaic` has a border of one pixel, and its row `row` + 1 is row `y` of the image.
Rgb Demosaic(const Image<std::uint8_t>& mosaic, int x, int row, int y) {
  const auto mean = [&](std::initializer_list<std::pair<int, int>> steps) {
    const int count = static_cast<int>(steps.size());
    int sum = count / 2;
    for (const auto& [right, down] : steps) sum += mosaic(x + 1 + right, row + 1 + down);
    return static_cast<std::uint8_t>(sum / count);
  };
  Rgb colour;
  if (ChannelAt(x, y) == 1) {
    colour = {mean({{-1, 0}, {1, 0}}), mean({{0, 0}}), mean({{0, -1}, {0, 1}})};
  } else {
    colour = {mean({{0, 0}}), mean({{-1, 0}, {1, 0}, {0, -1}, {0, 1}}),
              mean({{-1, -1}, {1, -1}, {-1, 1}, {1, 1}})};
  }
  if (y % 2 == 1) std::swap(colour.r, colour.b);
  return colour;
}

void SenseThroughMosaic(const Image<Packed>& picture, const ColourOptions& options,
                        const Random& random, int top, int bottom, ColourImage& image) {
  Image<std::uint8_t> mosaic(image.width() + 2, bottom - top + 2);
  for (int row = 0; row < mosaic.height(); ++row) {
    const int y = Mirrored(top + row - 1, image.height());
    const std::uint32_t key = RowKey(random, y);
    for (int column = 0; column < mosaic.width(); ++column) {
      const int x = Mirrored(column - 1, image.width());
      mosaic(column, row) = Expose(picture(x, y), ChannelAt(x, y), HashedBits(key, x), options);
    }
  }
  for (int y = top; y < bottom; ++y) {
    for (int x = 0; x < image.width(); ++x) image(x, y) = Demosaic(mosaic, x, y - top, y);
  }
}

}  // namespace

void SenseColourPlainly(const Image<Packed>& picture, const ColourOptions& options,
                        const Random& random, int top, int bottom, ColourImage& image) {
  if (options.bayer) {
    SenseThroughMosaic(picture, options, random, top, bottom, image);
    return;
  }
  for (int y = top; y < bottom; ++y) {
    const std::array keys = {RowKey(random, 3 * y), RowKey(random, 3 * y + 1),
                             RowKey(random, 3 * y + 2)};
    for (int x = 0; x < image.width(); ++x) {
      const auto level = [&](int channel) {
        return Expose(picture(x, y), channel, HashedBits(keys[channel], x), options);
      };
      image(x, y) = {level(0), level(1), level(2)};
    }
  }
}

}  // namespace skopos::sim
