#include "faults/images.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace skopos::runner {
namespace {

template <class Pixel>
void FillLeft(double share, Pixel blank, std::shared_ptr<const Image<Pixel>>& image) {
  auto covered = std::make_shared<Image<Pixel>>(*image);
  const long columns = std::lround(share * covered->width());
  for (int y = 0; y < covered->height(); ++y) std::fill_n(covered->row(y), columns, blank);
  image = std::move(covered);
}

}  // namespace

void Cover(double share, Sample& sample) {
  if (auto* colour = std::get_if<ColourSample>(&sample.data)) FillLeft(share, Rgb(), colour->image);
  if (auto* depth = std::get_if<DepthSample>(&sample.data)) FillLeft(share, 0.0F, depth->image);
  if (auto* codes = std::get_if<KinectDepthSample>(&sample.data))
    FillLeft(share, KinectCodeModel::kNoReading, codes->image);
}

void Relight(double brightness, Sample& sample) {
  auto* colour = std::get_if<ColourSample>(&sample.data);
  if (colour == nullptr) return;
  // Levels go with the square root of the light, as in the simulator.
  std::array<std::uint8_t, 256> levels{};
  for (int level = 0; level < 256; ++level) {
    levels[level] =
        static_cast<std::uint8_t>(std::min(std::lround(level * std::sqrt(brightness)), 255L));
  }
  auto lit = std::make_shared<ColourImage>(*colour->image);
  for (Rgb& pixel : lit->pixels()) pixel = {levels[pixel.r], levels[pixel.g], levels[pixel.b]};
  colour->image = std::move(lit);
}

}  // namespace skopos::runner
