#include "render/view.hpp"

#include <algorithm>

namespace skopos::sim {

View::View(std::span<const Drawable> drawables, const Pose& world_from_camera)
    : drawables_(drawables), world_from_camera_(world_from_camera) {
  const Pose camera_from_world = world_from_camera.inverse();
  meshes_.reserve(drawables.size());
  std::uint32_t id = 1;
  for (const Drawable& drawable : drawables) {
    const Model& model = *drawable.model;
    meshes_.push_back(
        {model.mesh.get(), camera_from_world * drawable.world_from_model, id, model.bounds});
    first_ids_.push_back(id);
    id += static_cast<std::uint32_t>(model.mesh->triangles.size());
  }
}

std::size_t View::IndexOf(std::uint32_t id) const {
  return std::ranges::upper_bound(first_ids_, id) - first_ids_.begin() - 1;
}

}  // namespace skopos::sim
