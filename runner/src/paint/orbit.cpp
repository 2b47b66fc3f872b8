#include <algorithm>
#include <cmath>

#include "skopos/runner/detail/scene_view.hpp"

namespace skopos::runner {
namespace {

constexpr double kHeightsPerFocalLength = 0.7;
constexpr double kFarthestM = 1e5;

// The middle of what a camera sees, in its own frame.
Eigen::Vector3d Focus(const Frame& frame) {
  std::vector<float> readings;
  if (frame.depth) {
    const std::span<const float> pixels = frame.depth->pixels();
    for (std::size_t i = 0; i < pixels.size(); i += 97) {
      if (pixels[i] > 0) readings.push_back(pixels[i]);
    }
  }
  if (readings.empty()) return Eigen::Vector3d::UnitZ();
  const auto middle = readings.begin() + std::ssize(readings) / 2;
  std::ranges::nth_element(readings, middle);
  return {0, 0, *middle};
}

}  // namespace

Pose Orbit::SceneFromEye() const {
  const Eigen::Vector3d ahead(std::cos(heading_rad) * std::cos(dip_rad),
                              std::sin(heading_rad) * std::cos(dip_rad), -std::sin(dip_rad));
  return LookAt(target - distance_m * ahead, target);
}

double Orbit::GridStep() const { return std::pow(10, std::round(std::log10(distance_m / 12))); }

Intrinsics Orbit::Lens(int width, int height) {
  const double focal_px = height / kHeightsPerFocalLength;
  return {width, height, focal_px, focal_px, (width - 1) / 2.0, (height - 1) / 2.0};
}

void Framing::Include(const Snapshot& snapshot) {
  const auto include = [&](const Eigen::Vector3d& point) {
    if (point.norm() < kFarthestM) bounds_.extend(point);
  };
  for (const Layer& layer : snapshot.layers) {
    const Drawing& drawing = *layer.drawing;
    if (drawing.space == Drawing::Space::kImage) continue;
    for (const Drawing::Body& body : drawing.bodies) {
      include(layer.scene_from_space * body.space_from_mesh.translation());
    }
    // An estimate's ellipse or particles can be vast for a moment, which should not last.
    if (layer.role == Layer::Role::kEstimate && layer.name != "path") continue;
    for (const Drawing::Line& line : drawing.lines) {
      for (const Eigen::Vector3d& point : line.points) include(layer.scene_from_space * point);
    }
    for (const Drawing::Points& set : drawing.points) {
      for (const Eigen::Vector3d& point : set.points) include(layer.scene_from_space * point);
    }
  }
  if (snapshot.has_robots) {
    if (bounds_.isEmpty() || bounds_.diagonal().norm() >= 2) return;
    const Eigen::Vector3d centre = bounds_.center();
    for (const double side : {-1, 1}) include(centre + side * Eigen::Vector3d(1, 1, 0));
  } else if (!snapshot.cameras.empty() && !has_seen_frame_) {
    // Over the camera's shoulder and from the side, so that depth shows.
    const CameraView& view = snapshot.cameras.front();
    const Eigen::Vector3d focus = Focus(view.frame);
    for (const double side : {-0.4, 0.4}) {
      include(view.scene_from_camera * (focus + Eigen::Vector3d(side * focus.z(), 0, 0)));
    }
    const Eigen::Vector3d right = view.scene_from_camera.linear().col(0);
    heading_rad_ = std::atan2(right.y(), right.x()) + ToRadians(90 + 38);
    dip_rad_ = ToRadians(27);
    has_seen_frame_ = view.frame.depth != nullptr;
  }
}

Orbit Framing::Fit(double width_over_height) const {
  Orbit orbit{.heading_rad = heading_rad_, .dip_rad = dip_rad_};
  if (bounds_.isEmpty()) return orbit;
  orbit.target = bounds_.center();
  const Eigen::Matrix3d eye_from_scene = orbit.SceneFromEye().linear().transpose();
  // The corners of the box round a camera and its view are empty, and may be cut off.
  const double up = (has_seen_frame_ ? 1.3 : 0.88) * kHeightsPerFocalLength / 2;
  orbit.distance_m = 0.3;
  for (int i = 0; i < 8; ++i) {
    const Eigen::Vector3d corner =
        eye_from_scene *
        (bounds_.corner(static_cast<Eigen::AlignedBox3d::CornerType>(i)) - orbit.target);
    const double reach = std::max(std::abs(corner.x()) / width_over_height, std::abs(corner.y()));
    orbit.distance_m = std::max(orbit.distance_m, reach / up - corner.z());
  }
  return orbit;
}

}  // namespace skopos::runner
