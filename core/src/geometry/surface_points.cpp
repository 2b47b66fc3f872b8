#include "skopos/core/detail/surface_points.hpp"

#include <algorithm>
#include <cmath>

#include "skopos/core/random.hpp"

namespace skopos::detail {

Eigen::Matrix3Xd SampleSurface(const Mesh& mesh, int count) {
  const auto corner = [&](std::size_t triangle, int i) -> Eigen::Vector3d {
    return mesh.vertices[mesh.triangles[triangle][i]].cast<double>();
  };
  std::vector<double> area_so_far;
  double area = 0;
  for (std::size_t t = 0; t < mesh.triangles.size(); ++t) {
    area += (corner(t, 1) - corner(t, 0)).cross(corner(t, 2) - corner(t, 0)).norm();
    area_so_far.push_back(area);
  }
  Random random(0, "surface");
  Eigen::Matrix3Xd points(3, count);
  for (int i = 0; i < count; ++i) {
    const std::size_t t =
        std::ranges::lower_bound(area_so_far, area * (i + 0.5) / count) - area_so_far.begin();
    const double reach = std::sqrt(random.Uniform());
    const double across = random.Uniform();
    points.col(i) =
        (1 - reach) * corner(t, 0) + reach * ((1 - across) * corner(t, 1) + across * corner(t, 2));
  }
  return points;
}

}  // namespace skopos::detail
