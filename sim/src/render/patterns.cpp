#include "render/patterns.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "skopos/core/random.hpp"

namespace skopos::sim {
namespace {

constexpr int kSide = 512;

// Seamless smooth noise between -1 and 1, eased between knots on a grid.
class Noise {
 public:
  Noise(Random& random, int columns, int rows) : knots_(columns, rows) {
    for (double& knot : knots_.pixels()) knot = random.Uniform(-1, 1);
  }

  double At(int x, int y) const {
    const Between across = Locate(x, knots_.width());
    const Between down = Locate(y, knots_.height());
    const auto in_row = [&](int row) {
      return across.Mix(knots_(across.before, row), knots_(across.after, row));
    };
    return down.Mix(in_row(down.before), in_row(down.after));
  }

 private:
  struct Between {
    int before;
    int after;
    double share;

    double Mix(double a, double b) const { return a + share * share * (3 - 2 * share) * (b - a); }
  };

  static Between Locate(int pixel, int cells) {
    const int cell = pixel * cells / kSide;
    return {cell, cell + 1 < cells ? cell + 1 : 0, pixel * cells % kSide / double{kSide}};
  }

  Image<double> knots_;
};

std::uint8_t Scaled(std::uint8_t level, double factor) {
  return static_cast<std::uint8_t>(std::clamp(level * factor, 0.0, 255.0));
}

// The colour times a factor for each pixel.
template <class Shade>
ColourImage Shaded(Rgb colour, const Shade& shade_at) {
  ColourImage image(kSide, kSide);
  for (int y = 0; y < kSide; ++y) {
    for (int x = 0; x < kSide; ++x) {
      const double shade = shade_at(x, y);
      image(x, y) = {Scaled(colour.r, shade), Scaled(colour.g, shade), Scaled(colour.b, shade)};
    }
  }
  return image;
}

ColourImage Wood(Random& random, Rgb colour) {
  constexpr int kPlankPx = kSide / 4;
  const Noise rings(random, 2, 12);
  const Noise fibres(random, 12, 160);
  const Noise planks(random, 1, kSide / kPlankPx);
  return Shaded(colour, [&](int x, int y) {
    const int seam = y - y % kPlankPx;
    const double shade = 0.95 + 0.04 * std::sin(14 * rings.At((x + 3 * seam) % kSide, y)) +
                         0.05 * fibres.At(x, y) + 0.05 * planks.At(0, seam);
    return y == seam ? 0.72 * shade : shade;
  });
}

ColourImage Speckle(Random& random, Rgb colour) {
  const std::array scales = {Noise(random, 5, 5), Noise(random, 24, 24), Noise(random, 128, 128)};
  return Shaded(colour, [&](int x, int y) {
    return 0.95 + 0.08 * (scales[0].At(x, y) + scales[1].At(x, y) + scales[2].At(x, y));
  });
}

ColourImage Checks(Rgb colour) {
  return Shaded(colour, [](int x, int y) { return (x < kSide / 2) == (y < kSide / 2) ? 1 : 0.5; });
}

ColourImage Patches(Random& random, Rgb colour) {
  constexpr int kCount = 400;
  ColourImage image(kSide, kSide, colour);
  for (int patch = 0; patch < kCount; ++patch) {
    const int largest = 12 + 120 * (kCount - patch) / kCount;  // The small ones go on top.
    const std::array corner = {random.Below(kSide), random.Below(kSide)};
    const std::array size = {6 + random.Below(largest), 6 + random.Below(largest)};
    const double shade = random.Uniform(0.25, 1.15);
    const auto tint = [&](std::uint8_t level) {
      return Scaled(level, shade * random.Uniform(0.75, 1.25));
    };
    const Rgb paint = {tint(colour.r), tint(colour.g), tint(colour.b)};
    for (int y = corner[1]; y < corner[1] + size[1]; ++y) {
      for (int x = corner[0]; x < corner[0] + size[0]; ++x) image(x % kSide, y % kSide) = paint;
    }
  }
  return image;
}

ColourImage Paint(Pattern pattern, Rgb colour) {
  Random random(Pack(colour), "pattern");
  if (pattern == Pattern::kWood) return Wood(random, colour);
  if (pattern == Pattern::kSpeckle) return Speckle(random, colour);
  if (pattern == Pattern::kChecks) return Checks(colour);
  return Patches(random, colour);
}

}  // namespace

std::shared_ptr<const Texture> MakePattern(Pattern pattern, Rgb colour) {
  if (pattern == Pattern::kPlain) return nullptr;
  return std::make_shared<const Texture>([=] { return Paint(pattern, colour); });
}

}  // namespace skopos::sim
