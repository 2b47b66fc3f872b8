#include "odometry/online/surface_grid.hpp"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>
#include <limits>

#include "skopos/algorithms/maps/scans.hpp"

namespace skopos::algorithms {
namespace {

constexpr std::size_t kMostPoints = 720;
constexpr double kMostRangeM = 100;
constexpr double kLeastRadiusM = 0.15;
constexpr double kRadiusShare = 0.06;  // Of the range, as beams spread.
constexpr int kLeastNeighbours = 4;
constexpr double kMostThickness = 0.25;  // Of the length of what counts as flat.
constexpr double kSameWay = 0.8;         // The cosine between normals of one surface.
constexpr double kArmM = 2;              // A usual range, which makes a length of a turn.

// Noise in the normals makes a bare corridor seem to say where along it the base is. A direction
// with less than this share of the points for it is taken to be unknown.
constexpr double kLeastSupport = 0.02;

std::optional<Eigen::Vector2d> NormalAt(const std::vector<Eigen::Vector2d>& points,
                                        std::size_t index, const Eigen::Vector2d& sensor_m) {
  const Eigen::Vector2d& centre = points[index];
  const double radius_m = std::max(kLeastRadiusM, kRadiusShare * (centre - sensor_m).norm());
  const auto is_near = [&](std::size_t other) {
    return (points[other] - centre).norm() < radius_m;
  };
  std::size_t first = index;
  std::size_t last = index;
  while (first > 0 && is_near(first - 1)) --first;
  while (last + 1 < points.size() && is_near(last + 1)) ++last;
  const auto count = static_cast<double>(last - first + 1);
  if (count < kLeastNeighbours) return std::nullopt;

  Eigen::Vector2d sum = Eigen::Vector2d::Zero();
  Eigen::Matrix2d squares = Eigen::Matrix2d::Zero();
  for (std::size_t i = first; i <= last; ++i) {
    sum += points[i] - centre;
    squares += (points[i] - centre) * (points[i] - centre).transpose();
  }
  Eigen::SelfAdjointEigenSolver<Eigen::Matrix2d> axes;
  axes.computeDirect(squares - sum * sum.transpose() / count);
  if (axes.eigenvalues()[0] >= std::pow(kMostThickness, 2) * axes.eigenvalues()[1])
    return std::nullopt;
  const Eigen::Vector2d normal = axes.eigenvectors().col(0);
  return normal.dot(sensor_m - centre) > 0 ? normal : Eigen::Vector2d(-normal);
}

SurfacePoint InWorld(const SurfacePoint& point, const PlanarPose& pose,
                     const Eigen::Matrix2d& turn) {
  return {pose.head<2>() + turn * point.at_m, turn * point.normal};
}

void DropUnsupported(double least_information, SurfaceGrid::Fit& fit) {
  const Eigen::DiagonalMatrix<double, 3> lengths(1, 1, kArmM);
  Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> axes;
  axes.computeDirect(lengths.inverse() * fit.information * lengths.inverse());
  Eigen::Matrix3d keep = Eigen::Matrix3d::Identity();
  for (int i = 0; i < 3; ++i) {
    const Eigen::Vector3d axis = axes.eigenvectors().col(i);
    if (axes.eigenvalues()[i] < least_information) keep -= axis * axis.transpose();
  }
  keep = lengths * keep * lengths.inverse();
  fit.information = keep * fit.information * keep.transpose();
  fit.gradient = keep * fit.gradient;
}

}  // namespace

std::vector<SurfacePoint> FindSurfaces(const RangeScan& scan) {
  const Eigen::Vector2d sensor_m = scan.base_from_sensor.translation().head<2>();
  std::vector<Eigen::Vector2d> points = ScanPoints(scan);
  std::erase_if(points, [](const Eigen::Vector2d& at_m) { return !(at_m.norm() < kMostRangeM); });
  std::vector<SurfacePoint> surfaces;
  for (std::size_t i = 0; i < points.size(); i += 1 + points.size() / kMostPoints) {
    if (const auto normal = NormalAt(points, i, sensor_m)) surfaces.push_back({points[i], *normal});
  }
  return surfaces;
}

std::uint64_t SurfaceGrid::Key(const Eigen::Vector2d& at_m, int right, int up) const {
  const auto index = [&](double m, int more) {
    return static_cast<std::uint32_t>(std::llround(m / cell_m_) + more);
  };
  return (std::uint64_t{index(at_m.x(), right)} << 32) | index(at_m.y(), up);
}

void SurfaceGrid::Add(std::span<const SurfacePoint> points, const PlanarPose& world_from_base) {
  const Eigen::Matrix2d turn = Eigen::Rotation2Dd(world_from_base.z()).matrix();
  for (const SurfacePoint& in_base : points) {
    const SurfacePoint point = InWorld(in_base, world_from_base, turn);
    std::vector<Surface>& cell = cells_[Key(point.at_m)];
    const auto known = std::ranges::find_if(
        cell, [&](const Surface& seen) { return seen.normal.dot(point.normal) > kSameWay; });
    Surface& surface = known != cell.end() ? *known : cell.emplace_back();
    const double share = 1.0 / ++surface.count;
    surface.at_m += share * (point.at_m - surface.at_m);
    surface.normal += share * (point.normal - surface.normal);
  }
}

const SurfaceGrid::Surface* SurfaceGrid::Nearest(const SurfacePoint& point) const {
  const Surface* nearest = nullptr;
  double least_m2 = std::numeric_limits<double>::infinity();
  for (int around = 0; around < 9; ++around) {
    const auto cell = cells_.find(Key(point.at_m, around % 3 - 1, around / 3 - 1));
    if (cell == cells_.end()) continue;
    for (const Surface& surface : cell->second) {
      // A wall along a cell's edge leaves its strays in the next cell, which must not count alike.
      const double m2 =
          (surface.at_m - point.at_m).squaredNorm() + cell_m_ * cell_m_ / (4.0 * surface.count);
      if (m2 >= least_m2 || surface.normal.dot(point.normal) <= kSameWay) continue;
      least_m2 = m2;
      nearest = &surface;
    }
  }
  return nearest;
}

SurfaceGrid::Fit SurfaceGrid::Compare(std::span<const SurfacePoint> points,
                                      const PlanarPose& world_from_base, double sigma_m) const {
  const Eigen::Matrix2d turn = Eigen::Rotation2Dd(world_from_base.z()).matrix();
  Fit fit;
  double weights = 0;
  for (const SurfacePoint& in_base : points) {
    const SurfacePoint point = InWorld(in_base, world_from_base, turn);
    const Surface* surface = Nearest(point);
    if (surface == nullptr) continue;
    const Eigen::Vector2d normal = surface->normal.normalized();
    const Eigen::Vector2d arm = point.at_m - world_from_base.head<2>();
    const Eigen::Vector3d slope(normal.x(), normal.y(),
                                arm.x() * normal.y() - arm.y() * normal.x());
    const double off_m = normal.dot(point.at_m - surface->at_m);
    const double weight = 1 / (sigma_m * sigma_m + off_m * off_m);  // Cauchy's.
    fit.information += weight * slope * slope.transpose();
    fit.gradient += weight * off_m * slope;
    weights += weight;
    if (std::abs(off_m) < 2 * sigma_m) ++fit.near;
  }
  DropUnsupported(kLeastSupport * weights, fit);
  return fit;
}

}  // namespace skopos::algorithms
