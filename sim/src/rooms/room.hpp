#pragma once

#include <vector>

#include "rooms/furniture.hpp"
#include "skopos/core/map.hpp"

namespace skopos::sim {

class World;

// A scenario's `world.room`: what is there besides what the map shows.
struct RoomOptions {
  std::vector<Wall> walls;
  std::vector<Furniture> furniture;
  bool pictures = true;

  void Declare(OptionSet& options);
};

// A floor at z = 0, with all that the map and the options put on it.
void AddRoom(const RoomOptions& room, const Map& map, const Random& random, World& world);

}  // namespace skopos::sim
