#include "skopos/algorithms/table/table.hpp"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <opencv2/imgproc.hpp>
#include <vector>

#include "skopos/core/opencv.hpp"
#include "skopos/core/random.hpp"

namespace skopos::algorithms {
namespace {

using Points = std::vector<Eigen::Vector3d>;

// The pixels that are far from any step in depth. Keeping away cuts thin bridges between surfaces.
cv::Mat SmoothPixels(const TableOptions& options, const DepthImage& depth) {
  cv::Mat smoothed;
  cv::medianBlur(AsMat(depth), smoothed, 5);  // Also fills the smallest holes.
  cv::Mat along_x;
  cv::Mat along_y;
  cv::Mat slope;
  cv::filter2D(smoothed, along_x, CV_32F, cv::Matx12f(-1, 1));
  cv::filter2D(smoothed, along_y, CV_32F, cv::Matx21f(-1, 1));
  cv::magnitude(along_x, along_y, slope);
  cv::Mat distance_px;
  cv::distanceTransform((slope < options.max_slope_m_per_px) & (smoothed > 0), distance_px,
                        cv::DIST_L2, cv::DIST_MASK_3);
  return distance_px > options.edge_margin_px;
}

// A sample of its points; none if it is too small.
Points LargestRegion(const TableOptions& options, const cv::Mat& mask, const DepthImage& depth,
                     const Intrinsics& camera) {
  cv::Mat_<int> labels;
  std::vector<int> areas(cv::connectedComponents(mask, labels));
  for (const int label : labels) areas[label] += label > 0 ? 1 : 0;
  const auto largest = std::ranges::max_element(areas) - areas.begin();
  if (largest == 0 || areas[largest] < options.min_share * depth.width() * depth.height())
    return {};

  constexpr double kSampleSize = 4000;
  const int stride = static_cast<int>(std::sqrt(areas[largest] / kSampleSize)) + 1;
  Points points;
  for (int y = 0; y < depth.height(); y += stride) {
    for (int x = 0; x < depth.width(); x += stride) {
      if (labels(y, x) != largest || !(depth(x, y) > 0)) continue;
      points.push_back(camera.Unproject({x, y}, depth(x, y)));
    }
  }
  return points;
}

Table PlaneThrough(const Eigen::Vector3d& point, const Eigen::Vector3d& normal) {
  const Eigen::Vector3d up = normal.dot(point) < 0 ? normal : -normal;
  return {.up = up, .camera_height_m = -up.dot(point)};
}

// Its normal is the direction in which the points vary least.
Table FitPlane(const Points& points) {
  Eigen::Vector3d mean = Eigen::Vector3d::Zero();
  for (const Eigen::Vector3d& point : points) mean += point / static_cast<double>(points.size());
  Eigen::Matrix3d scatter = Eigen::Matrix3d::Zero();
  for (const Eigen::Vector3d& point : points)
    scatter += (point - mean) * (point - mean).transpose();
  Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> solver;
  return PlaneThrough(mean, solver.computeDirect(scatter).eigenvectors().col(0));
}

Points NearPlane(const Points& points, const Table& plane, double tolerance_m) {
  Points near;
  std::ranges::copy_if(points, std::back_inserter(near), [&](const Eigen::Vector3d& point) {
    return std::abs(plane.HeightOf(point)) < tolerance_m;
  });
  return near;
}

// A crease is smooth too, so the region may run on up a wall: keep its main plane, by RANSAC.
Points MainPlane(const Points& points, double tolerance_m) {
  constexpr int kTrials = 50;
  Random random(0, "table");
  const auto any_point = [&] { return points[random.Below(static_cast<int>(points.size()))]; };
  Points best;
  for (int trial = 0; trial < kTrials; ++trial) {
    const std::array corners = {any_point(), any_point(), any_point()};
    const Eigen::Vector3d normal = (corners[1] - corners[0]).cross(corners[2] - corners[0]);
    if (normal.norm() < 1e-9) continue;
    Points near = NearPlane(points, PlaneThrough(corners[0], normal.normalized()), tolerance_m);
    if (near.size() > best.size()) best = std::move(near);
  }
  return best;
}

}  // namespace

void TableOptions::Declare(OptionSet& options) {
  options.Add("max_slope", max_slope_m_per_px, "A greater step in depth is an edge")
      .Unit("m/px")
      .Positive(1);
  options.Add("edge_margin_px", edge_margin_px, "Pixels nearer to an edge are left out")
      .Unit("px")
      .Range(0, 1000);
  options.Add("tolerance", tolerance_m, "Points farther from the plane are left out")
      .Unit("m")
      .Positive(1);
  options.Add("min_share", min_share, "The least share of the image that a table fills")
      .Range(0, 1);
}

std::optional<Table> FindTable(const TableOptions& options, const DepthImage& depth,
                               const Intrinsics& camera) {
  const Points region = LargestRegion(options, SmoothPixels(options, depth), depth, camera);
  if (region.empty()) return std::nullopt;
  const Points plane = MainPlane(region, options.tolerance_m);
  if (plane.empty()) return std::nullopt;
  return FitPlane(NearPlane(region, FitPlane(plane), options.tolerance_m));
}

}  // namespace skopos::algorithms
