#include "parts/likelihood/surface.hpp"

#include <map>
#include <optional>
#include <utility>

namespace skopos::algorithms {
namespace {

using Face = std::array<std::uint32_t, Surface::kCorners>;

bool IsFlatAndConvex(const Face& face, const std::vector<Eigen::Vector3f>& vertices) {
  const auto normal_at = [&](int corner) -> Eigen::Vector3f {
    const Eigen::Vector3f& here = vertices[face[corner]];
    return (vertices[face[(corner + 1) % 4]] - here)
        .cross(vertices[face[(corner + 3) % 4]] - here)
        .normalized();
  };
  return std::ranges::all_of(std::array{0, 1, 2}, [&](int corner) {
    return normal_at(corner).dot(normal_at(3)) > 1 - 1e-6F;
  });
}

std::vector<Face> PairTriangles(const Mesh& mesh) {
  using Edge = std::pair<std::uint32_t, std::uint32_t>;
  std::vector<Face> faces;
  std::map<Edge, std::pair<std::size_t, std::uint32_t>> open;  // Its face, and the corner across.
  const auto merge = [&](std::uint32_t from, std::uint32_t to, std::uint32_t apex) {
    const auto twin = open.find({to, from});
    if (twin == open.end()) return false;
    const auto [index, across] = twin->second;
    const Face merged = {from, across, to, apex};
    if (faces[index][2] != faces[index][3] || !IsFlatAndConvex(merged, mesh.vertices)) return false;
    faces[index] = merged;
    return true;
  };
  for (const auto& [a, b, c] : mesh.triangles) {
    if (merge(a, b, c) || merge(b, c, a) || merge(c, a, b)) continue;
    open[{a, b}] = {faces.size(), c};
    open[{b, c}] = {faces.size(), a};
    open[{c, a}] = {faces.size(), b};
    faces.push_back({a, b, c, c});
  }
  return faces;
}

}  // namespace

Surface::Surface(const Mesh& mesh) : vertices(mesh.vertices), faces(PairTriangles(mesh)) {
  const std::size_t padded = (faces.size() + kMaxLanes - 1) / kMaxLanes * kMaxLanes;
  for (int corner = 0; corner < kCorners; ++corner) {
    for (int axis = 0; axis < 3; ++axis) {
      std::vector<float>& values = coordinates[corner][axis];
      for (const Face& face : faces) values.push_back(vertices[face[corner]][axis]);
      values.resize(padded);
    }
  }
}

}  // namespace skopos::algorithms
