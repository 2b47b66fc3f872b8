#pragma once

#include <cstdint>
#include <span>

#include "skopos/core/camera.hpp"
#include "skopos/core/detail/kernels.hpp"
#include "skopos/core/image.hpp"
#include "skopos/core/mesh.hpp"
#include "skopos/core/pose.hpp"

namespace skopos::detail {

struct PlacedMesh {
  const Mesh* mesh = nullptr;
  Pose camera_from_mesh = Pose::Identity();
  std::uint32_t first_id = 1;  // Of its first triangle; the others count up from it.
  Eigen::AlignedBox3d bounds;  // If given, a mesh out of view costs nothing.
};

struct RasterOptions {
  bool with_ids = true;
  bool back_faces = false;  // Draws the far side of each solid instead of the near side.
  Kernel kernel = Kernel::kVector;
};

// The nearest triangle at the centre of each pixel of a pinhole camera, whose distortion is
// ignored. Triangles that share an edge leave no gap.
class Raster {
 public:
  static constexpr float kNearM = 0.02F;  // What is nearer is cut away.

  explicit Raster(const Intrinsics& camera, const RasterOptions& options = {});

  void Clear();
  void Draw(std::span<const PlacedMesh> meshes);  // Over what is there.

  const Intrinsics& camera() const { return camera_; }

  // Both are PaddedWidth wide, and 0 where there is nothing.
  const Image<float>& inverse_depth() const { return inverse_depth_; }
  Image<float>& inverse_depth() { return inverse_depth_; }
  const Image<std::uint32_t>& ids() const { return ids_; }

  DepthImage Depth() const;

 private:
  Intrinsics camera_;
  RasterOptions options_;
  Image<float> inverse_depth_;
  Image<std::uint32_t> ids_;
};

}  // namespace skopos::detail
