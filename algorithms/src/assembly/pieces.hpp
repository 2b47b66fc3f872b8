#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "skopos/core/knowledge.hpp"
#include "skopos/core/symmetry.hpp"

namespace skopos::algorithms {

// A part or a fixture.
struct Piece {
  std::string name;
  Shape shape;
  Symmetry symmetry;
  std::optional<Pose> fixed_pose;  // camera_from_fixture.
  int form = 0;  // The first piece that has this shape, and so fits where it does.
  int kind = 0;  // The first that can stand in for it in a product.
};

// The parts in their order, and then the fixtures.
std::vector<Piece> PiecesOf(const Knowledge& knowledge);

// Throws std::invalid_argument for an unknown name.
int IndexOf(const std::vector<Piece>& pieces, std::string_view name);

}  // namespace skopos::algorithms
