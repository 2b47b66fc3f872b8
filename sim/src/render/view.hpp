#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "render/model.hpp"
#include "skopos/core/detail/rasteriser.hpp"

namespace skopos::sim {

// Drawables as one camera has them, with an id for every triangle.
class View {
 public:
  // The drawables must outlive the view.
  View(std::span<const Drawable> drawables, const Pose& world_from_camera);

  const Pose& world_from_camera() const { return world_from_camera_; }
  std::span<const Drawable> drawables() const { return drawables_; }
  std::span<const detail::PlacedMesh> meshes() const { return meshes_; }  // One for each drawable.

  // The index of the drawable that a triangle belongs to.
  std::size_t IndexOf(std::uint32_t id) const;

 private:
  std::span<const Drawable> drawables_;
  Pose world_from_camera_;
  std::vector<detail::PlacedMesh> meshes_;
  std::vector<std::uint32_t> first_ids_;
};

}  // namespace skopos::sim
