#pragma once

#include <vector>

#include "skopos/core/map.hpp"
#include "skopos/core/random.hpp"
#include "world/body.hpp"

// What only a camera notices of a room: pieces for a ghost at the world's origin.
namespace skopos::sim {

// Along both faces.
void HangPictures(const Wall& wall, Random random, std::vector<Piece>& pieces);

// A post, or a marker on one.
void ShowLandmark(const Landmark& landmark, std::vector<Piece>& pieces);

}  // namespace skopos::sim
