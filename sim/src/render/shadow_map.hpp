#pragma once

#include <optional>
#include <span>

#include "render/model.hpp"
#include "skopos/core/detail/rasteriser.hpp"

namespace skopos::sim {

// What the lamp sees (Williams 1978), fitted round the things that cast shadows. It holds their far
// sides, so that no lit surface can shade itself. What never moves is drawn only once.
class ShadowMap {
 public:
  explicit ShadowMap(detail::Kernel kernel) : kernel_(kernel) {}

  // Returns whether anything casts a shadow. Only then do the functions below have answers.
  bool Update(std::span<const Drawable> drawables, const Eigen::Vector3d& towards_lamp,
              const Eigen::Vector3d& viewer);

  const detail::Raster& raster() const { return *all_; }  // Its outermost pixels are empty.
  const Pose& world_from_lamp() const { return world_from_lamp_; }

 private:
  void Fit(const Eigen::AlignedBox3d& needed, const Eigen::Matrix3d& world_from_axes);

  detail::Kernel kernel_;
  Eigen::Vector3d towards_lamp_ = Eigen::Vector3d::Zero();
  Eigen::AlignedBox3d covered_;  // Along the lamp's axes.
  Pose world_from_lamp_ = Pose::Identity();
  std::optional<detail::Raster> still_;
  std::optional<detail::Raster> all_;
};

}  // namespace skopos::sim
