#pragma once

#include "robots/robot_options.hpp"
#include "skopos/core/random.hpp"
#include "world/body.hpp"

namespace skopos::sim {

// A piece of furniture. Its origin is on the floor under its middle, and its front faces x.
struct Furniture {
  enum class Kind { kTable, kChair, kCabinet, kShelf, kCrate, kBin };

  Kind kind = Kind::kCrate;
  Spot spot;

  Body Build(Random random) const;

  void Declare(OptionSet& options);
};

// A colour near the given one. Each colour has patterns of its own.
Rgb Varied(Rgb colour, int spread, Random& random);

}  // namespace skopos::sim
