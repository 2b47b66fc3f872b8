#include "skopos/core/detail/rasteriser.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <vector>

#include "raster/fill.hpp"

namespace skopos::detail {
namespace {

// Takes a mesh's points to (column times depth, row times depth, depth, 0).
Eigen::Matrix4f Projection(const Intrinsics& camera, const Pose& camera_from_mesh) {
  Eigen::Matrix4d lens = Eigen::Matrix4d::Zero();
  lens.topLeftCorner<3, 3>() << camera.fx, 0, camera.cx, 0, camera.fy, camera.cy, 0, 0, 1;
  return (lens * camera_from_mesh.matrix()).cast<float>();
}

Eigen::Vector4f Apply(const Eigen::Matrix4f& projection, const Eigen::Vector3f& point) {
  return projection.col(0) * point.x() + projection.col(1) * point.y() +
         projection.col(2) * point.z() + projection.col(3);
}

ScreenVertex ToScreen(const Eigen::Vector4f& projected) {
  const float inverse_depth = 1 / projected.z();
  return {projected.x() * inverse_depth, projected.y() * inverse_depth, inverse_depth};
}

constexpr unsigned kTooNear = 1;

// One bit for each side of the canvas's frustum that a point lies beyond.
unsigned SidesBeyond(const Eigen::Vector4f& projected, const Canvas& canvas) {
  const auto bit = [](bool beyond, int place) { return static_cast<unsigned>(beyond) << place; };
  const float depth = projected.z();
  return bit(depth < Raster::kNearM, 0) | bit(projected.x() < -depth, 1) |
         bit(projected.x() > static_cast<float>(canvas.width) * depth, 2) |
         bit(projected.y() < static_cast<float>(canvas.top - 1) * depth, 3) |
         bit(projected.y() > static_cast<float>(canvas.bottom) * depth, 4);
}

// Projects meshes, and hands the triangles that may show in one band to the fill loop.
class BandPainter {
 public:
  BandPainter(const Intrinsics& camera, const RasterOptions& options, const Canvas& canvas)
      : camera_(camera), options_(options), canvas_(canvas) {}

  void Paint(const PlacedMesh& placed) {
    const Eigen::Matrix4f projection = Projection(camera_, placed.camera_from_mesh);
    if (IsOutOfView(placed.bounds, projection)) return;
    const Mesh& mesh = *placed.mesh;
    Project(mesh, projection);

    std::uint32_t id = placed.first_id;
    for (const auto& [a, b, c] : mesh.triangles) {
      const unsigned all = sides_[a] & sides_[b] & sides_[c];
      if (((sides_[a] | sides_[b] | sides_[c]) & kTooNear) == 0) {
        Offer({{screen_[a], screen_[b], screen_[c]}, id}, all == 0);
      } else if (all == 0) {
        Clip({Apply(projection, mesh.vertices[a]), Apply(projection, mesh.vertices[b]),
              Apply(projection, mesh.vertices[c])},
             id);
      }
      ++id;
    }
  }

  void Flush() {
    const auto fill = options_.kernel == Kernel::kVector ? Fill : FillPlainly;
    fill(std::span(batch_).first(waiting_), canvas_);
    waiting_ = 0;
  }

 private:
  bool IsOutOfView(const Eigen::AlignedBox3d& bounds, const Eigen::Matrix4f& projection) const {
    if (bounds.isEmpty()) return false;
    unsigned all = ~0U;
    for (int i = 0; i < 8; ++i) {
      const Eigen::Vector3d corner = bounds.corner(static_cast<Eigen::AlignedBox3d::CornerType>(i));
      all &= SidesBeyond(Apply(projection, corner.cast<float>()), canvas_);
    }
    return all != 0;
  }

  void Project(const Mesh& mesh, const Eigen::Matrix4f& projection) {
    screen_.resize(std::max(screen_.size(), mesh.vertices.size()));
    sides_.resize(screen_.size());
    const Canvas canvas = canvas_;
    for (std::size_t i = 0; i < mesh.vertices.size(); ++i) {
      const Eigen::Vector4f projected = Apply(projection, mesh.vertices[i]);
      screen_[i] = ToScreen(projected);
      sides_[i] = SidesBeyond(projected, canvas);
    }
  }

  // Half of all triangles face away, so a branch here would be mispredicted all the time.
  void Offer(const ScreenTriangle& triangle, bool may_show) {
    const auto& [a, b, c] = triangle.corners;
    const float area = (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
    const bool faces_us = (options_.back_faces ? area : -area) > 0;
    batch_[waiting_] = triangle;
    waiting_ += static_cast<std::size_t>(may_show) & static_cast<std::size_t>(faces_us);
    if (waiting_ == batch_.size()) Flush();
  }

  // Cuts at the near plane. An edge is cut from its far end, so neighbours get the same point.
  void Clip(const std::array<Eigen::Vector4f, 3>& corners, std::uint32_t id) {
    std::array<ScreenVertex, 4> polygon{};
    int count = 0;
    for (int i = 0; i < 3; ++i) {
      const Eigen::Vector4f& from = corners[i];
      const Eigen::Vector4f& to = corners[(i + 1) % 3];
      const bool is_kept = from.z() >= Raster::kNearM;
      if (is_kept) polygon[count++] = ToScreen(from);
      if (is_kept == (to.z() >= Raster::kNearM)) continue;
      const Eigen::Vector4f& far = is_kept ? from : to;
      const Eigen::Vector4f& near = is_kept ? to : from;
      polygon[count++] =
          ToScreen(far + (near - far) * ((far.z() - Raster::kNearM) / (far.z() - near.z())));
    }
    for (int i = 2; i < count; ++i) Offer({{polygon[0], polygon[i - 1], polygon[i]}, id}, true);
  }

  Intrinsics camera_;
  RasterOptions options_;
  Canvas canvas_;
  std::vector<ScreenVertex> screen_;
  std::vector<unsigned> sides_;
  std::array<ScreenTriangle, 128> batch_{};
  std::size_t waiting_ = 0;
};

}  // namespace

Raster::Raster(const Intrinsics& camera, const RasterOptions& options)
    : camera_(camera), options_(options), inverse_depth_(PaddedWidth(camera.width), camera.height) {
  if (options.with_ids) ids_ = Image<std::uint32_t>(inverse_depth_.width(), camera.height);
}

void Raster::Clear() {
  std::memset(inverse_depth_.row(0), 0, inverse_depth_.pixels().size_bytes());
  if (options_.with_ids) std::memset(ids_.row(0), 0, ids_.pixels().size_bytes());
}

void Raster::Draw(std::span<const PlacedMesh> meshes) {
  ForEachBand(camera_.height, [&](int top, int bottom) {
    BandPainter painter(camera_, options_,
                        {.inverse_depth = inverse_depth_.row(0),
                         .ids = options_.with_ids ? ids_.row(0) : nullptr,
                         .stride = inverse_depth_.width(),
                         .width = camera_.width,
                         .top = top,
                         .bottom = bottom});
    for (const PlacedMesh& mesh : meshes) painter.Paint(mesh);
    painter.Flush();
  });
}

DepthImage Raster::Depth() const {
  DepthImage depth(camera_.width, camera_.height);
  for (int y = 0; y < camera_.height; ++y) {
    std::transform(inverse_depth_.row(y), inverse_depth_.row(y) + camera_.width, depth.row(y),
                   [](float inverse) { return inverse > 0 ? 1 / inverse : 0.0F; });
  }
  return depth;
}

}  // namespace skopos::detail
