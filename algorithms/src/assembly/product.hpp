#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "assembly/contacts.hpp"

namespace skopos::algorithms {

// Which physical joints are which of a product's connections.
struct Match {
  std::vector<int> connections;  // For each joint, the one that it makes, or -1.
  std::vector<int> players;  // For each piece that the product names, the one in its role, or -1.
};

// One thing that can be built, as geometry. Poses are camera_from_piece, one for each piece.
class Product {
 public:
  // The pieces must outlive it.
  Product(Structure structure, const std::vector<Piece>& pieces);

  const Structure& structure() const { return structure_; }
  const std::array<int, 2>& roles(int connection) const { return roles_[connection]; }

  // Explains as many of the joints as it can, and of equally many, the earlier ones. Joints may
  // each be right alone and wrong together, as when a row of cubes is meant to be an L.
  Match Explain(std::span<const Contact> joints, std::span<const Pose> poses, const Up& up) const;

  // Where a connection puts its loose end, given the match's other connections. Every role of
  // those must have a player. Of equal places, the nearest to where that piece is.
  Pose PlaceFor(int connection, int loose_end, const Match& match, std::span<const Pose> poses,
                const std::optional<Table>& table) const;

 private:
  class Search;
  using Labelling = std::vector<std::optional<Pose>>;  // By role.

  const Joint& JointFrom(int connection, int end) const { return joints_[connection][end]; }
  std::optional<Labelling> Spread(int role, const Pose& labelled, const Match& match,
                                  std::span<const Pose> poses) const;
  std::vector<Labelling> Labellings(int role, const Match& match,
                                    std::span<const Pose> poses) const;

  Structure structure_;
  const std::vector<Piece>& pieces_;
  std::vector<std::array<int, 2>> roles_;
  std::vector<std::array<Joint, 2>> joints_;  // As seen from either end.
};

}  // namespace skopos::algorithms
