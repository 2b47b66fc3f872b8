#include "render/shadow_map.hpp"

#include <algorithm>
#include <vector>

#include "render/view.hpp"
#include "skopos/core/trace.hpp"

namespace skopos::sim {
namespace {

constexpr double kFinestTexelM = 0.0015;
constexpr double kMaxSide = 1024;

// A lost part falls for ever, and must not take the map with it.
constexpr double kFarthestMoverM = 20;

Eigen::AlignedBox3d BoundsAlong(const Eigen::Matrix3d& world_from_axes,
                                std::span<const Drawable> drawables) {
  Pose axes_from_world = Pose::Identity();
  axes_from_world.linear() = world_from_axes.transpose();
  Eigen::AlignedBox3d bounds;
  for (const Drawable& drawable : drawables) {
    bounds.extend(drawable.model->bounds.transformed(axes_from_world * drawable.world_from_model));
  }
  return bounds;
}

}  // namespace

bool ShadowMap::Update(std::span<const Drawable> drawables, const Eigen::Vector3d& towards_lamp,
                       const Eigen::Vector3d& viewer) {
  SKOPOS_ZONE("draw shadows");
  std::vector<Drawable> still;
  std::vector<Drawable> moving;
  for (const Drawable& drawable : drawables) {
    if (!drawable.casts_shadow) continue;
    if (!drawable.moves) {
      still.push_back(drawable);
    } else if ((drawable.world_from_model.translation() - viewer).norm() < kFarthestMoverM) {
      moving.push_back(drawable);
    }
  }
  if (still.empty() && moving.empty()) return false;

  const Eigen::Matrix3d axes = LookAt(towards_lamp, Eigen::Vector3d::Zero()).linear();
  const Eigen::AlignedBox3d needed = BoundsAlong(axes, moving);
  if (towards_lamp != towards_lamp_ || !covered_.contains(needed)) {
    towards_lamp_ = towards_lamp;
    Fit(needed.merged(BoundsAlong(axes, still)), axes);
    still_->Draw(View(still, world_from_lamp_).meshes());
  }
  all_ = still_;
  all_->Draw(View(moving, world_from_lamp_).meshes());
  return true;
}

void ShadowMap::Fit(const Eigen::AlignedBox3d& needed, const Eigen::Matrix3d& world_from_axes) {
  constexpr double kRoomToMoveM = 0.1;
  covered_ = {needed.min().array() - kRoomToMoveM, needed.max().array() + kRoomToMoveM};

  // From this far off, the lamp's rays are as good as parallel.
  const double distance_m = 100 * covered_.sizes().maxCoeff();
  world_from_lamp_ =
      MakePose(world_from_axes * (covered_.center() - distance_m * Eigen::Vector3d::UnitZ()));
  world_from_lamp_.linear() = world_from_axes;

  const Eigen::Array2d size_m = 1.01 * covered_.sizes().head<2>();
  const double texel_m = std::max(kFinestTexelM, size_m.maxCoeff() / kMaxSide);
  const Eigen::Array2i size = (size_m / texel_m).cast<int>() + 4;
  still_.emplace(Intrinsics{.width = size.x(),
                            .height = size.y(),
                            .fx = distance_m / texel_m,
                            .fy = distance_m / texel_m,
                            .cx = (size.x() - 1) / 2.0,
                            .cy = (size.y() - 1) / 2.0},
                 detail::RasterOptions{.with_ids = false, .back_faces = true, .kernel = kernel_});
}

}  // namespace skopos::sim
