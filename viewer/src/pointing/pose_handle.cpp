#include "pointing/pose_handle.hpp"

#include <algorithm>

#include "skopos/core/detail/rasteriser.hpp"

namespace skopos::viewer {
namespace {

constexpr double kNearestM = 0.1;
constexpr double kFittingM = 0.01;

}  // namespace

PoseHandle::PoseHandle(std::shared_ptr<const Mesh> mesh, const Pose& camera_from_part)
    : mesh_(std::move(mesh)), centre_in_part_(mesh_->Bounds().center()), pose_(camera_from_part) {
  if (centre().z() < kNearestM) pose_.pretranslate(Eigen::Vector3d(0, 0, 0.8) - centre());
}

void PoseHandle::Slide(const Eigen::Vector2d& by_px, const Intrinsics& camera) {
  pose_.pretranslate(centre().z() *
                     Eigen::Vector3d(by_px.x() / camera.fx, by_px.y() / camera.fy, 0));
}

void PoseHandle::Push(double by_m) {
  const Eigen::Vector3d at = centre();
  pose_.pretranslate(Eigen::Vector3d(std::max(by_m, kNearestM - at.z()) / at.z() * at));
}

void PoseHandle::Turn(const Eigen::Vector3d& rotation_rad) {
  const Eigen::Vector3d at = centre();
  pose_.linear() = RotationFromVector(rotation_rad) * pose_.linear();
  pose_.pretranslate(Eigen::Vector3d(at - centre()));
}

std::optional<PoseHandle::Fit> PoseHandle::Measure(const Frame& frame) const {
  if (!frame.depth || !frame.intrinsics) return std::nullopt;
  const Intrinsics& camera = *frame.intrinsics;
  detail::Raster raster(camera, {.with_ids = false});
  raster.Draw(std::array{detail::PlacedMesh{mesh_.get(), pose_}});
  std::vector<double> gaps_m;
  for (int y = 0; y < camera.height; ++y) {
    for (int x = 0; x < camera.width; ++x) {
      const double inverse = raster.inverse_depth()(x, y);
      if (inverse == 0) continue;
      // The raster knows no distortion, and the frame has it.
      const Eigen::Vector2i pixel =
          camera.Project({(x - camera.cx) / camera.fx, (y - camera.cy) / camera.fy, 1})
              .array()
              .round()
              .cast<int>();
      if (!frame.depth->Contains(pixel.x(), pixel.y())) continue;
      const double reading_m = (*frame.depth)(pixel.x(), pixel.y());
      if (reading_m > 0) gaps_m.push_back(reading_m - 1 / inverse);
    }
  }
  if (gaps_m.empty()) return std::nullopt;
  const auto middle = gaps_m.begin() + std::ssize(gaps_m) / 2;
  std::ranges::nth_element(gaps_m, middle);
  const auto fitting =
      std::ranges::count_if(gaps_m, [](double gap_m) { return std::abs(gap_m) < kFittingM; });
  return Fit{static_cast<double>(fitting) / static_cast<double>(gaps_m.size()), *middle};
}

void PoseHandle::Land(const Frame& frame) {
  for (int round = 0; round < 2; ++round) {  // Its outline changes with its distance.
    if (const std::optional<Fit> fit = Measure(frame)) Push(fit->gap_m);
  }
}

}  // namespace skopos::viewer
