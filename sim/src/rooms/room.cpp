#include "rooms/room.hpp"

#include <cmath>

#include "render/patterns.hpp"
#include "rooms/decoration.hpp"
#include "world/world.hpp"

namespace skopos::sim {
namespace {

constexpr double kFloorMarginM = 100;   // Beyond the walls. Wheels find a floor further out too.
constexpr double kThickestWallM = 0.3;  // A thicker one is finished as furniture.

void AddFloor(const std::vector<Wall>& walls, World& world) {
  Eigen::AlignedBox2d bounds(Eigen::Vector2d::Zero());
  for (const Wall& wall : walls) bounds.extend(wall.from_m).extend(wall.to_m);
  const Eigen::Vector2d size_m = bounds.sizes().array() + 2 * kFloorMarginM;
  constexpr Rgb kOak = {185, 160, 125};
  const Piece slab = Piece::Of(Shape::OfBox({size_m.x(), size_m.y(), 1}),
                               {kOak, MakePattern(Pattern::kWood, kOak), 1.0});
  world.Add({.name = "floor", .pieces = {slab}, .casts_shadow = false},
            MakePose({bounds.center().x(), bounds.center().y(), -0.5}));
}

void AddWall(const Wall& wall, const Surface& finish, World& world) {
  const Eigen::Vector2d along = wall.to_m - wall.from_m;
  const Eigen::Vector2d middle = (wall.from_m + wall.to_m) / 2;
  const Piece slab = Piece::Of(Shape::OfBox({along.norm(), wall.thickness_m, wall.height_m}),
                               finish, MakePose({0, 0, wall.height_m / 2}));
  world.Add({.name = "wall", .pieces = {slab}, .casts_shadow = false},
            MakePlanarPose(middle.x(), middle.y(), std::atan2(along.y(), along.x())));
}

}  // namespace

void RoomOptions::Declare(OptionSet& options) {
  options.Add("walls", walls, "Walls that the map does not show");
  options.Add("furniture", furniture, "It is fixed, and the map does not show it");
  options.Add("pictures", pictures, "Whether the walls are hung with pictures");
}

void AddRoom(const RoomOptions& room, const Map& map, const Random& random, World& world) {
  std::vector<Wall> walls = map.walls;
  walls.insert(walls.end(), room.walls.begin(), room.walls.end());
  AddFloor(walls, world);

  constexpr Rgb kPlaster = {220, 215, 205};
  constexpr Rgb kVeneer = {150, 110, 75};
  const Surface plaster = {kPlaster, MakePattern(Pattern::kSpeckle, kPlaster), 2.0};
  const Surface veneer = {kVeneer, MakePattern(Pattern::kWood, kVeneer), 0.8};
  Body decoration = {.name = "decoration", .kind = Body::Kind::kGhost, .casts_shadow = false};
  for (std::size_t i = 0; i < walls.size(); ++i) {
    AddWall(walls[i], walls[i].thickness_m > kThickestWallM ? veneer : plaster, world);
    if (room.pictures) HangPictures(walls[i], random.Stream("pictures").At(i), decoration.pieces);
  }
  for (const Landmark& landmark : map.landmarks) ShowLandmark(landmark, decoration.pieces);
  world.Add(std::move(decoration), Pose::Identity());

  for (std::size_t i = 0; i < room.furniture.size(); ++i) {
    const Furniture& item = room.furniture[i];
    world.Add(item.Build(random.Stream("furniture").At(i)), item.spot.WorldFromSpot());
  }
}

}  // namespace skopos::sim
