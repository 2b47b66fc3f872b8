#pragma once

#include <memory>

#include "render/texture.hpp"

namespace skopos::sim {

enum class Pattern {
  kPlain,
  kWood,     // Planks with grain along u.
  kSpeckle,  // Mottled at every scale, like carpet or plaster.
  kChecks,   // Two by two squares, every other one at half brightness.
  kPatches,  // Overlapping rectangles of many colours, rich in corners.
};

// A seamless texture around that colour; null for a plain one. It is the same for every seed.
std::shared_ptr<const Texture> MakePattern(Pattern pattern, Rgb colour);

}  // namespace skopos::sim
