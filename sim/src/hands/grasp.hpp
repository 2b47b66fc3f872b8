#pragma once

#include "hands/script.hpp"
#include "skopos/core/mesh.hpp"

// A hand's frame has its origin between the thumb and the fingertips. x runs from the thumb to the
// fingers, and z up to the knuckles.
namespace skopos::sim {

struct Grasp {
  Pose part_from_hand = Pose::Identity();
  double width_m = 0;  // Between the thumb and the fingers.
};

// world_from_hand for an empty hand at that point, pointing away from its shoulder.
Pose Relaxed(const HandOptions& hand, const Eigen::Vector3d& point, Grip grip = Grip::kAbove);

// The grasp at a point of a part that is nearest to `relaxed`, with the part's length across the
// fingers.
Grasp ChooseGrasp(const Mesh& part, const Eigen::Vector3d& at, const Pose& part_from_relaxed);

}  // namespace skopos::sim
