#include "rooms/furniture.hpp"

#include <algorithm>

#include "render/patterns.hpp"

namespace skopos::sim {
namespace {

using Eigen::Vector3d;
using Pieces = std::vector<Piece>;

constexpr double kBoardM = 0.03;

// `foot` is the middle of its bottom face.
Piece Block(const Vector3d& size_m, const Vector3d& foot, const Surface& surface) {
  return Piece::Of(Shape::OfBox(size_m), surface, MakePose(foot + Vector3d(0, 0, size_m.z() / 2)));
}

Pieces OnLegs(const Vector3d& size_m, const Surface& wood) {
  constexpr double kLegM = 0.045;
  const double under_m = size_m.z() - kBoardM;
  Pieces pieces = {Block({size_m.x(), size_m.y(), kBoardM}, {0, 0, under_m}, wood)};
  for (const double x : {-0.5, 0.5}) {
    for (const double y : {-0.5, 0.5}) {
      const Vector3d foot(x * (size_m.x() - kLegM), y * (size_m.y() - kLegM), 0);
      pieces.push_back(Block({kLegM, kLegM, under_m}, foot, wood));
    }
  }
  return pieces;
}

Pieces Chair(const Surface& wood) {
  Pieces pieces = OnLegs({0.42, 0.42, 0.45}, wood);
  pieces.push_back(Block({kBoardM, 0.42, 0.42}, {-0.21 + kBoardM / 2, 0, 0.45}, wood));
  return pieces;
}

Pieces Cabinet(const Surface& wood, Random& random) {
  Pieces pieces = {Block({0.45, 0.8, 0.9}, Vector3d::Zero(), wood)};
  const Surface front = {.colour = Varied({215, 210, 200}, 20, random)};
  for (const double z : {0.04, 0.33, 0.62}) {
    pieces.push_back(Block({0.02, 0.74, 0.25}, {0.225, 0, z}, front));
    pieces.push_back(Block({0.04, 0.16, 0.02}, {0.235, 0, z + 0.15}, {.colour = {50, 50, 55}}));
  }
  return pieces;
}

Pieces Shelf(const Surface& wood, Random& random) {
  constexpr double kStoreyM = 0.38;
  Pieces pieces = {Block({0.3, kBoardM, 1.55}, {0, -0.45, 0}, wood),
                   Block({0.3, kBoardM, 1.55}, {0, 0.45, 0}, wood)};
  for (int storey = 0; storey <= 4; ++storey) {
    const double z = storey * kStoreyM;
    pieces.push_back(Block({0.3, 0.87, kBoardM}, {0, 0, z}, wood));
    for (int book = 0; storey < 4 && book < 7; ++book) {
      const Vector3d size_m{0.2, random.Uniform(0.05, 0.11), random.Uniform(0.18, 0.32)};
      pieces.push_back(Block(size_m, {0, 0.12 * (book - 3), z + kBoardM},
                             {.colour = Varied({125, 115, 110}, 100, random)}));
    }
  }
  return pieces;
}

Pieces PiecesOf(Furniture::Kind kind, Random& random) {
  const Rgb timber = Varied({165, 125, 85}, 15, random);
  const Surface wood = {timber, MakePattern(Pattern::kWood, timber), 0.8};
  const Rgb paint = Varied({150, 150, 150}, 60, random);
  const Surface printed = {paint, MakePattern(Pattern::kPatches, paint), 1.2};
  switch (kind) {
    case Furniture::Kind::kTable:
      return OnLegs({0.7, 1.2, 0.74}, wood);
    case Furniture::Kind::kChair:
      return Chair(wood);
    case Furniture::Kind::kCabinet:
      return Cabinet(wood, random);
    case Furniture::Kind::kShelf:
      return Shelf(wood, random);
    case Furniture::Kind::kCrate:
      return {Block({0.4, 0.5, 0.4}, Vector3d::Zero(), printed)};
    case Furniture::Kind::kBin:
      return {Piece::Of(Shape::OfCylinder(0.3, 0.45), printed)};
  }
  return {};
}

}  // namespace

Body Furniture::Build(Random random) const {
  return {.name = "furniture", .pieces = PiecesOf(kind, random)};
}

void Furniture::Declare(OptionSet& options) {
  options
      .AddChoice("kind", kind,
                 {{"table", Kind::kTable},
                  {"chair", Kind::kChair},
                  {"cabinet", Kind::kCabinet},
                  {"shelf", Kind::kShelf},
                  {"crate", Kind::kCrate},
                  {"bin", Kind::kBin}},
                 "What it is; its front faces its heading")
      .Required();
  spot.Declare(options);
}

Rgb Varied(Rgb colour, int spread, Random& random) {
  const auto vary = [&](int level) {
    return static_cast<std::uint8_t>(
        std::clamp(level + random.Below(2 * spread + 1) - spread, 0, 255));
  };
  return {vary(colour.r), vary(colour.g), vary(colour.b)};
}

}  // namespace skopos::sim
