#pragma once

#include <span>

#include "assembly/product.hpp"

namespace skopos::algorithms {

// What is on the bench, as far as it bears on any product.
struct Situation {
  const std::vector<Piece>& pieces;
  const Workbench& bench;  // With a view for each piece.
  std::span<const Contact> joints;
  std::span<const Contact> misfits;
  std::span<const Pose> poses;  // With every joint exact.
  std::span<const int> groups;  // The same for pieces that are joined, directly or not.
};

// Puts a match into steps, mistakes and the next goal.
AssemblyProgress ProgressOf(const Product& product, Match match, const Situation& situation);

}  // namespace skopos::algorithms
