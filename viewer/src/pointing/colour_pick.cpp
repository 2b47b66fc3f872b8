#include "pointing/colour_pick.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace skopos::viewer {
namespace {

constexpr double kGreySaturation = 0.2;  // Below it, hue is mostly noise.
constexpr double kHueMarginDeg = 8;
constexpr float kDepthStepM = 0.02F;

double HueOffset(double hue_deg, double from_deg) {
  return std::remainder(hue_deg - from_deg, 360);
}

Rgb MeanAround(const ColourImage& image, int x, int y) {
  Eigen::Array4i sum = Eigen::Array4i::Zero();
  for (int i = 0; i < 9; ++i) {
    const int u = x + i % 3 - 1;
    const int v = y + i / 3 - 1;
    if (image.Contains(u, v)) sum += Eigen::Array4i(image(u, v).r, image(u, v).g, image(u, v).b, 1);
  }
  const auto mean = (sum / sum[3]).cast<std::uint8_t>().eval();
  return {mean[0], mean[1], mean[2]};
}

bool IsLike(const Hsv& seed, const Hsv& other) {
  if (seed.saturation < kGreySaturation) {
    return other.saturation < kGreySaturation && std::abs(other.value - seed.value) < 0.15;
  }
  return std::abs(HueOffset(other.hue_deg, seed.hue_deg)) < 12 &&
         other.saturation > 0.7 * seed.saturation && other.value > 0.4 * seed.value;
}

std::vector<Hsv> GrowPatch(const Frame& frame, int x, int y, const Hsv& seed) {
  const ColourImage& image = *frame.colour;
  const DepthImage* depth = frame.depth.get();
  const auto is_step = [&](const Eigen::Vector2i& a, const Eigen::Vector2i& b) {
    if (depth == nullptr || depth->pixels().size() != image.pixels().size()) return false;
    const auto [near, far] = std::minmax((*depth)(a.x(), a.y()), (*depth)(b.x(), b.y()));
    return near > 0 && far - near > kDepthStepM;
  };
  const Eigen::Vector2i centre(x, y);
  const int reach_px = std::max(4, image.width() / 12);
  Image<std::uint8_t> seen(image.width(), image.height());
  std::vector<Hsv> patch = {seed};
  for (std::vector<Eigen::Vector2i> edge = {centre}; !edge.empty();) {
    const Eigen::Vector2i from = edge.back();
    edge.pop_back();
    for (const auto& [right, down] : {std::pair(1, 0), {-1, 0}, {0, 1}, {0, -1}}) {
      const Eigen::Vector2i to = from + Eigen::Vector2i(right, down);
      if (!image.Contains(to.x(), to.y()) || std::exchange(seen(to.x(), to.y()), 1) != 0) continue;
      const Hsv colour = ToHsv(image(to.x(), to.y()));
      if ((to - centre).norm() > reach_px || !IsLike(seed, colour) || is_step(from, to)) continue;
      patch.push_back(colour);
      edge.push_back(to);
    }
  }
  return patch;
}

// The span of all but the oddest twentieth at each end.
template <class Measure>
std::array<double, 2> Span(const std::vector<Hsv>& patch, Measure measure) {
  std::vector<double> values(patch.size());
  std::ranges::transform(patch, values.begin(), measure);
  std::ranges::sort(values);
  return {values[values.size() / 20], values[values.size() - 1 - values.size() / 20]};
}

double Share(double number) { return std::clamp(std::round(100 * number) / 100, 0.0, 1.0); }

}  // namespace

Hsv ToHsv(Rgb colour) {
  const double most = std::max({colour.r, colour.g, colour.b});
  const double spread = most - std::min({colour.r, colour.g, colour.b});
  if (spread == 0) return {.value = most / 255};
  double sixths = 4 + (colour.r - colour.g) / spread;
  if (most == colour.g) sixths = 2 + (colour.b - colour.r) / spread;
  if (most == colour.r) sixths = std::fmod(6 + (colour.g - colour.b) / spread, 6);
  return {60 * sixths, spread / most, most / 255};
}

bool Holds(const HsvRange& range, Rgb colour) {
  const auto [hue_deg, saturation, value] = ToHsv(colour);
  const auto [from_deg, to_deg] = range.hue_deg;
  const bool has_hue = from_deg <= to_deg ? hue_deg >= from_deg && hue_deg <= to_deg
                                          : hue_deg >= from_deg || hue_deg <= to_deg;
  return has_hue && saturation >= range.saturation[0] && saturation <= range.saturation[1] &&
         value >= range.value[0] && value <= range.value[1];
}

HsvRange LearnColour(const Frame& frame, int x, int y) {
  const Hsv seed = ToHsv(MeanAround(*frame.colour, x, y));
  const std::vector<Hsv> patch = GrowPatch(frame, x, y, seed);
  const auto saturation = Span(patch, &Hsv::saturation);
  const auto value = Span(patch, &Hsv::value);
  if (seed.saturation < kGreySaturation) {
    return {.saturation = {0, Share(saturation[1] + 0.08)},
            .value = {Share(value[0] - 0.12), Share(value[1] + 0.12)}};
  }
  const auto offsets =
      Span(patch, [&](const Hsv& colour) { return HueOffset(colour.hue_deg, seed.hue_deg); });
  const auto hue_at = [&](double offset_deg) {
    return std::fmod(std::round(seed.hue_deg + offset_deg) + 360, 360);
  };
  return {.hue_deg = {hue_at(offsets[0] - kHueMarginDeg), hue_at(offsets[1] + kHueMarginDeg)},
          .saturation = {Share(0.75 * saturation[0]), 1},
          .value = {Share(0.45 * value[0]), 1}};
}

ColourImage Highlight(const ColourImage& image, const HsvRange& range) {
  ColourImage shown = image;
  for (Rgb& pixel : shown.pixels()) {
    const auto grey = static_cast<std::uint8_t>((pixel.r + 2 * pixel.g + pixel.b) / 9);
    if (!Holds(range, pixel)) pixel = {grey, grey, grey};
  }
  return shown;
}

}  // namespace skopos::viewer
