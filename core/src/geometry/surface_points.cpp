#include "skopos/core/detail/surface_points.hpp"

#include <cmath>

#include "skopos/core/random.hpp"

namespace skopos::detail {
namespace {

// Along the triangle's normal, and as long as its area.
Eigen::Vector3d AreaNormal(const Mesh& mesh, const std::array<std::uint32_t, 3>& triangle) {
  const auto corner = [&](int i) -> Eigen::Vector3d {
    return mesh.vertices[triangle[i]].cast<double>();
  };
  return (corner(1) - corner(0)).cross(corner(2) - corner(0)) / 2;
}

}  // namespace

double SurfaceArea(const Mesh& mesh) {
  double area = 0;
  for (const auto& triangle : mesh.triangles) area += AreaNormal(mesh, triangle).norm();
  return area;
}

std::vector<OrientedPoint> SampleOriented(const Mesh& mesh, int count) {
  const double area_each = SurfaceArea(mesh) / count;
  Random random(0, "surface");
  std::vector<OrientedPoint> points;
  points.reserve(count);
  double area = 0;
  for (const auto& triangle : mesh.triangles) {
    const Eigen::Vector3d normal = AreaNormal(mesh, triangle);
    area += normal.norm();
    while (std::ssize(points) < count &&
           (static_cast<double>(points.size()) + 0.5) * area_each <= area) {
      const auto reach = static_cast<float>(std::sqrt(random.Uniform()));
      const auto across = static_cast<float>(random.Uniform());
      const auto& [a, b, c] = triangle;
      points.push_back({(1 - reach) * mesh.vertices[a] +
                            reach * ((1 - across) * mesh.vertices[b] + across * mesh.vertices[c]),
                        normal.normalized().cast<float>()});
    }
  }
  return points;
}

Eigen::Matrix3Xd SampleSurface(const Mesh& mesh, int count) {
  Eigen::Matrix3Xd positions = Eigen::Matrix3Xd::Zero(3, count);
  Eigen::Index column = 0;
  for (const OrientedPoint& point : SampleOriented(mesh, count)) {
    positions.col(column++) = point.position.cast<double>();
  }
  return positions;
}

}  // namespace skopos::detail
