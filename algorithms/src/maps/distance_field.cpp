#include "skopos/algorithms/maps/distance_field.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "skopos/core/error.hpp"

namespace skopos::algorithms {
namespace {

Eigen::AlignedBox2d BoundsOf(const Wall& wall) {
  Eigen::AlignedBox2d box;
  for (const Eigen::Vector2d& corner : wall.Corners()) box.extend(corner);
  return box;
}

double SignedDistance(const Wall& wall, const Eigen::Vector2d& point_m) {
  const Eigen::Vector2d span = wall.to_m - wall.from_m;
  const Eigen::Vector2d along = span.normalized();
  const Eigen::Vector2d off = point_m - (wall.from_m + span / 2);
  const Eigen::Vector2d beyond(
      std::abs(along.dot(off)) - span.norm() / 2,
      std::abs(along.x() * off.y() - along.y() * off.x()) - wall.thickness_m / 2);
  return beyond.cwiseMax(0).norm() + std::min(beyond.maxCoeff(), 0.0);
}

}  // namespace

DistanceField::DistanceField(std::span<const Wall> walls, double cell_m, double reach_m)
    : cell_m_(cell_m), reach_m_(reach_m) {
  if (walls.empty()) throw InputError("the map has no walls; give them under map.walls");
  for (const Wall& wall : walls) bounds_.extend(BoundsOf(wall));
  origin_m_ = bounds_.min().array() - reach_m;
  const Eigen::Array2d cells = ((bounds_.sizes().array() + 2 * reach_m) / cell_m).ceil() + 2;
  if (!(cells.maxCoeff() <= kMaxImageSide)) {
    throw InputError(fmt::format("the walls span {:.0f} m, which is more than {} cells of {} m",
                                 bounds_.sizes().maxCoeff(), kMaxImageSide, cell_m));
  }
  distances_m_ = Image<float>(static_cast<int>(cells.x()), static_cast<int>(cells.y()),
                              static_cast<float>(reach_m));

  for (const Wall& wall : walls) {
    const Eigen::AlignedBox2d box = BoundsOf(wall);
    const Eigen::Array2i first = ((box.min() - bounds_.min()) / cell_m).cast<int>();
    const Eigen::Array2i last = (((box.max() - origin_m_).array() + reach_m) / cell_m).cast<int>();
    for (int y = first.y(); y <= last.y(); ++y) {
      for (int x = first.x(); x <= last.x(); ++x) {
        const double distance_m = SignedDistance(wall, origin_m_ + cell_m * Eigen::Vector2d(x, y));
        distances_m_(x, y) = std::min(distances_m_(x, y), static_cast<float>(distance_m));
      }
    }
  }
}

double DistanceField::At(const Eigen::Vector2d& point_m) const {
  const Eigen::Vector2d at = (point_m - origin_m_) / cell_m_;
  const bool is_inside = at.x() >= 0 && at.y() >= 0 && at.x() < distances_m_.width() - 1 &&
                         at.y() < distances_m_.height() - 1;
  if (!is_inside) return reach_m_;
  const int x = static_cast<int>(at.x());
  const int y = static_cast<int>(at.y());
  const auto across = [&](const float* row) {
    return row[x] + (at.x() - x) * (row[x + 1] - row[x]);
  };
  const double lower = across(distances_m_.row(y));
  return lower + (at.y() - y) * (across(distances_m_.row(y + 1)) - lower);
}

}  // namespace skopos::algorithms
