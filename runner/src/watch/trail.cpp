#include "watch/trail.hpp"

namespace skopos::runner {

void Trail::Add(const Eigen::Vector3d& position_m) {
  constexpr std::size_t kMaxPoints = 2000;
  const std::size_t count = points_.size();
  if (count >= 2 && (points_[count - 1] - points_[count - 2]).norm() < spacing_m_) {
    points_.pop_back();
  }
  points_.push_back(position_m);
  if (points_.size() <= kMaxPoints) return;
  for (std::size_t i = 1; 2 * i < points_.size(); ++i) points_[i] = points_[2 * i];
  points_.resize(kMaxPoints / 2 + 1);
  spacing_m_ *= 2;
}

std::shared_ptr<const Drawing> Trail::Draw(Rgb colour) const {
  return std::make_shared<const Drawing>(
      Drawing{.space = Drawing::Space::kWorld, .lines = {{points_, colour}}});
}

Drawing DrawFrustum(const Intrinsics& camera, double length_m, Rgb colour) {
  const auto corner = [&](double across, double down) -> Eigen::Vector3d {
    return length_m * Eigen::Vector3d((across * camera.width - camera.cx) / camera.fx,
                                      (down * camera.height - camera.cy) / camera.fy, 1);
  };
  const Eigen::Vector3d eye = Eigen::Vector3d::Zero();
  return {
      .lines = {{{corner(0, 0), corner(1, 0), corner(1, 1), corner(0, 1), corner(0, 0)}, colour},
                {{corner(0, 0), eye, corner(1, 0)}, colour},
                {{corner(0, 1), eye, corner(1, 1)}, colour},
                {{corner(0.35, 0), corner(0.5, -0.2), corner(0.65, 0)}, colour}}};
}

}  // namespace skopos::runner
