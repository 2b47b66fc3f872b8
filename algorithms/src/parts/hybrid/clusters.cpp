#include "parts/hybrid/clusters.hpp"

#include <algorithm>
#include <cmath>

#include "skopos/core/trace.hpp"

namespace skopos::algorithms {
namespace {

constexpr float kCellsPerFocalLength = 170;  // A cell is about 5 mm wide at arm's length.
constexpr float kLeastChance = 0.45F;

// Also next to an owned pixel, since a body's fringe is seldom all claimed.
bool IsOwned(const Sight& sight, const Eigen::Vector2i& pixel) {
  constexpr int kPx = Sight::kOwnerStridePx;
  using Offset = Eigen::Vector2i;
  const std::array offsets = {Offset(0, 0), Offset(kPx, 0), Offset(-kPx, 0), Offset(0, kPx),
                              Offset(0, -kPx)};
  return std::ranges::any_of(offsets, [&](const Offset& offset) {
    return sight.OwnerOf(pixel + offset) != Sight::kNobody;
  });
}

// The depth of each cell that may be on the part; 0 for the others.
DepthImage LooseCells(const Sight& sight, const ColourModel* colours, int stride_px,
                      bool includes_table) {
  DepthImage cells(sight.camera().width / stride_px, sight.camera().height / stride_px);
  for (int y = 0; y < cells.height(); ++y) {
    for (int x = 0; x < cells.width(); ++x) {
      const Eigen::Vector2i pixel(x * stride_px, y * stride_px);
      const float depth_m = sight.DepthAt(pixel);
      if (depth_m == 0 || (!includes_table && sight.IsTable(pixel, depth_m))) continue;
      if (colours != nullptr && colours->Chance(ColourModel::BinOf(
                                    (*sight.colour())(pixel.x(), pixel.y()))) < kLeastChance) {
        continue;
      }
      if (!IsOwned(sight, pixel)) cells(x, y) = depth_m;
    }
  }
  return cells;
}

// Takes the cells that are connected to one, without a step in depth, out of the image.
Cluster Flood(const Sight& sight, int stride_px, const Eigen::Vector2i& seed, DepthImage& cells) {
  Cluster cluster;
  std::vector<Eigen::Vector2i> taken;
  const float cell_rad = static_cast<float>(stride_px) / sight.focal_px();
  const auto take = [&](const Eigen::Vector2i& cell) {
    const float depth_m = std::exchange(cells(cell.x(), cell.y()), 0.0F);
    taken.push_back(cell);
    cluster.points.push_back(sight.Unproject(stride_px * cell, depth_m));
    cluster.area_m2 += cell_rad * depth_m * cell_rad * depth_m;
  };
  take(seed);
  for (std::size_t next = 0; next < taken.size(); ++next) {
    const float depth_m = cluster.points[next].z();
    const float step_m = sight.Sigma(depth_m) + 2 * cell_rad * depth_m;
    for (int i = 0; i < 9; ++i) {
      const Eigen::Vector2i cell = taken[next] + Eigen::Vector2i(i % 3 - 1, i / 3 - 1);
      const float other_m = ReadingAt(cells, cell.x(), cell.y());
      if (other_m > 0 && std::abs(other_m - depth_m) < step_m) take(cell);
    }
  }
  return cluster;
}

}  // namespace

Eigen::Vector3d Cluster::Centroid() const {
  Eigen::Vector3d sum = Eigen::Vector3d::Zero();
  for (const Eigen::Vector3f& point : points) sum += point.cast<double>();
  return sum / static_cast<double>(points.size());
}

Cluster Cluster::Within(const Eigen::Vector3f& centre, double radius_m) const {
  Cluster near;
  std::ranges::copy_if(points, std::back_inserter(near.points), [&](const Eigen::Vector3f& point) {
    return (point - centre).norm() <= radius_m;
  });
  near.area_m2 =
      area_m2 * static_cast<double>(near.points.size()) / static_cast<double>(points.size());
  return near;
}

std::vector<Cluster> FindClusters(const Sight& sight, const ColourModel* colours,
                                  double least_area_m2, bool includes_table) {
  SKOPOS_ZONE("find clusters");
  constexpr std::size_t kFewestPoints = 6;
  const int stride_px = std::max(1, static_cast<int>(sight.focal_px() / kCellsPerFocalLength));
  DepthImage cells = LooseCells(sight, colours, stride_px, includes_table);
  std::vector<Cluster> clusters;
  for (int y = 0; y < cells.height(); ++y) {
    for (int x = 0; x < cells.width(); ++x) {
      if (cells(x, y) == 0) continue;
      Cluster cluster = Flood(sight, stride_px, {x, y}, cells);
      if (cluster.area_m2 < least_area_m2 || cluster.points.size() < kFewestPoints) continue;
      clusters.push_back(std::move(cluster));
    }
  }
  return clusters;
}

}  // namespace skopos::algorithms
