#include "skopos/algorithms/maps/scans.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace skopos::algorithms {
namespace {

constexpr int kPixelsPerBeam = 2;       // Across it. More would only cost time.
constexpr double kSurfaceDepth = 0.05;  // Of the range: readings this near are of one surface.

// The mean range of the nearest surface. The nearest reading would be too near, by its noise.
float NearestSurface(std::vector<float>& ranges_m) {
  if (ranges_m.size() < 2) return 0;
  const auto near = ranges_m.begin() + static_cast<std::ptrdiff_t>(ranges_m.size() / 10);
  std::ranges::nth_element(ranges_m, near);
  const double near_m = *near;
  std::erase_if(ranges_m,
                [&](float range_m) { return std::abs(range_m - near_m) > kSurfaceDepth * near_m; });
  return std::reduce(ranges_m.begin(), ranges_m.end()) / static_cast<float>(ranges_m.size());
}

}  // namespace

std::vector<Eigen::Vector2d> ScanPoints(const RangeScan& scan) {
  std::vector<Eigen::Vector2d> points;
  points.reserve(scan.ranges_m.size());
  for (std::size_t i = 0; i < scan.ranges_m.size(); ++i) {
    const double range_m = scan.ranges_m[i];
    if (!std::isfinite(range_m) || range_m <= 0) continue;
    const double angle_rad = scan.first_angle_rad + static_cast<double>(i) * scan.angle_step_rad;
    const Eigen::Vector3d end(range_m * std::cos(angle_rad), range_m * std::sin(angle_rad), 0);
    points.emplace_back((scan.base_from_sensor * end).head<2>());
  }
  return points;
}

void DepthScanOptions::Declare(OptionSet& options) {
  options.Add("beams", beams, "Across the camera's view").Range(2, 2000);
  options.Add("min_height", min_height_m, "Of what counts, above the floor").Unit("m").Range(0, 10);
  options.Add("max_height", max_height_m, "Likewise").Unit("m").Range(0, 10);
  options.Add("max_range", max_range_m, "Depth beyond it is too noisy").Unit("m").Positive(100);
  options.Check([this](const Setting& given) {
    if (max_height_m <= min_height_m) given.Near("max_height").Fail("it must exceed min_height");
  });
}

RangeScan CutScan(const DepthImage& depth, const Intrinsics& intrinsics,
                  const Pose& base_from_camera, const DepthScanOptions& options) {
  // The image's x axis shows the heading even if the camera looks steeply down.
  const Eigen::Vector3d right = base_from_camera.linear().col(0);
  const Eigen::Vector3d eye = base_from_camera.translation();
  const double field_rad = 2 * std::atan(depth.width() / (2 * intrinsics.fx));
  RangeScan scan{
      .base_from_sensor = MakePose({0, 0, eye.z()}) *
                          MakePlanarPose(eye.x(), eye.y(), std::atan2(right.x(), -right.y())),
      .angle_step_rad = field_rad / options.beams,
      .max_range_m = options.max_range_m};
  scan.first_angle_rad = (scan.angle_step_rad - field_rad) / 2;
  const Eigen::Matrix3d sensor_from_camera =
      scan.base_from_sensor.linear().transpose() * base_from_camera.linear();

  std::vector<std::vector<float>> readings_m(options.beams);
  const int stride = std::max(1, depth.width() / (kPixelsPerBeam * options.beams));
  for (int y = 0; y < depth.height(); y += stride) {
    for (int x = 0; x < depth.width(); x += stride) {
      const double depth_m = depth(x, y);
      // The band is rough, so the lens is undone only for what lies in it.
      const Eigen::Vector3d ray((x - intrinsics.cx) / intrinsics.fx,
                                (y - intrinsics.cy) / intrinsics.fy, 1);
      const double height_m = eye.z() + depth_m * sensor_from_camera.row(2).dot(ray);
      const bool is_in_band = height_m >= options.min_height_m && height_m <= options.max_height_m;
      if (depth_m <= 0 || !is_in_band) continue;
      const Eigen::Vector3d at = sensor_from_camera * intrinsics.Unproject({x, y}, depth_m);
      const double beam =
          std::round((std::atan2(at.y(), at.x()) - scan.first_angle_rad) / scan.angle_step_rad);
      if (beam >= 0 && beam < options.beams) {
        readings_m[static_cast<int>(beam)].push_back(static_cast<float>(at.head<2>().norm()));
      }
    }
  }
  for (std::vector<float>& readings : readings_m) {
    const float range_m = NearestSurface(readings);
    scan.ranges_m.push_back(range_m <= options.max_range_m ? range_m : 0);
  }
  return scan;
}

}  // namespace skopos::algorithms
