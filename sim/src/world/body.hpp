#pragma once

#include <optional>
#include <string>
#include <vector>

#include "render/model.hpp"
#include "skopos/core/pose.hpp"
#include "skopos/core/shape.hpp"

namespace skopos::sim {

using BodyId = int;

// One solid of a body.
struct Piece {
  Shape shape;  // What it collides as. A ghost's pieces need none.
  Model model;  // What it looks like.
  Pose body_from_piece = Pose::Identity();

  static Piece Of(const Shape& shape, const Surface& surface,
                  const Pose& body_from_piece = Pose::Identity()) {
    return {shape, MakeModel(shape.mesh, surface), body_from_piece};
  }
};

// Something rigid in the world.
struct Body {
  enum class Kind {
    kFixed,  // Never moves.
    kFree,   // Moves by physics, except while it is driven.
    kGhost,  // Is seen and can be driven, but touches nothing.
  };

  std::string name;
  Kind kind = Kind::kFixed;
  std::vector<Piece> pieces;
  std::optional<double> mass_kg;  // If absent, that of wood.
  double friction = 0.8;          // Two bodies rub with the product of theirs.
  bool casts_shadow = true;       // A floor has nothing to shade, and walls would shade everything.
};

}  // namespace skopos::sim
