#pragma once

#include <vector>

#include "hands/script.hpp"
#include "world/body.hpp"

// What is seen of a hand: an adult's palm, four fingers, thumb, forearm and upper arm.
namespace skopos::sim {

// A ghost for each bone.
std::vector<Body> MakeFigure(const HandOptions& hand);

// world_from_bone for each of them, with thumb and fingers that far apart.
std::vector<Pose> PoseFigure(const HandOptions& hand, const Pose& world_from_hand,
                             double opening_m);

}  // namespace skopos::sim
