#pragma once

#include <memory>
#include <vector>

#include "render/texture.hpp"
#include "skopos/core/mesh.hpp"
#include "skopos/core/pose.hpp"

namespace skopos::sim {

// A matt finish.
struct Surface {
  Rgb colour = {128, 128, 128};  // Where there is no texture.
  std::shared_ptr<const Texture> texture;
  double tile_m = 0;  // If not 0, the texture repeats at this size and the mesh's uvs are ignored.
};

// A mesh, ready to draw.
struct Model {
  std::shared_ptr<const Mesh> mesh;
  Eigen::AlignedBox3d bounds;
  std::vector<Surface> surfaces;  // One for all, or one for each of the mesh's materials.
  bool use_vertex_colours = false;
};

inline Model MakeModel(std::shared_ptr<const Mesh> mesh, const Surface& surface) {
  const Eigen::AlignedBox3d bounds = mesh->Bounds();
  return {.mesh = std::move(mesh), .bounds = bounds, .surfaces = {surface}};
}

// A model at one instant.
struct Drawable {
  const Model* model = nullptr;
  Pose world_from_model = Pose::Identity();
  int owner = 0;      // Whatever it is a piece of.
  bool moves = true;  // If not, every frame must have it, at the same pose.
  bool casts_shadow = true;
};

}  // namespace skopos::sim
