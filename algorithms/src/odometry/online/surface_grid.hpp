#pragma once

#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "skopos/algorithms/odometry/kinematics.hpp"

namespace skopos::algorithms {

// A point of an upright surface, and the way that it faces.
struct SurfacePoint {
  Eigen::Vector2d at_m;
  Eigen::Vector2d normal;
};

// Those ends of a scan's beams that lie on something flat, in the base's frame.
std::vector<SurfacePoint> FindSurfaces(const RangeScan& scan);

// A grid map with no bounds. A cell holds the mean place and direction of each surface that was
// seen in it, so that a scan can be placed far more finely than a cell.
class SurfaceGrid {
 public:
  explicit SurfaceGrid(double cell_m) : cell_m_(cell_m) {}

  void Add(std::span<const SurfacePoint> points, const PlanarPose& world_from_base);

  // The quadratic that stands for a scan's negative log likelihood near a pose.
  struct Fit {
    Eigen::Matrix3d information = Eigen::Matrix3d::Zero();
    Eigen::Vector3d gradient = Eigen::Vector3d::Zero();
    int near = 0;  // Points that lie on the map.
  };

  // Points further than a few `sigma_m` from the map count for little.
  Fit Compare(std::span<const SurfacePoint> points, const PlanarPose& world_from_base,
              double sigma_m) const;

  bool empty() const { return cells_.empty(); }

 private:
  struct Surface {
    Eigen::Vector2d at_m = Eigen::Vector2d::Zero();
    Eigen::Vector2d normal = Eigen::Vector2d::Zero();  // The mean, so a little short.
    int count = 0;
  };

  std::uint64_t Key(const Eigen::Vector2d& at_m, int right = 0, int up = 0) const;
  const Surface* Nearest(const SurfacePoint& point) const;

  double cell_m_;
  std::unordered_map<std::uint64_t, std::vector<Surface>> cells_;
};

}  // namespace skopos::algorithms
