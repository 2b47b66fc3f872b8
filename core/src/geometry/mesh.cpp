#include "skopos/core/mesh.hpp"

#include <meshoptimizer.h>

namespace skopos {
namespace {

using Indices = std::vector<std::uint32_t>;

Indices Flatten(const Mesh& mesh) {
  Indices indices;
  indices.reserve(3 * mesh.triangles.size());
  for (const auto& triangle : mesh.triangles) {
    indices.insert(indices.end(), triangle.begin(), triangle.end());
  }
  return indices;
}

// Merges equal vertices, and drops unused ones and the triangles that collapse.
Mesh Compact(std::vector<Eigen::Vector3f> vertices, const Indices& indices) {
  for (Eigen::Vector3f& vertex : vertices) vertex.array() += 0.0F;  // Makes -0 the same bits as 0.
  Indices remap(vertices.size());
  Mesh mesh;
  mesh.vertices.resize(meshopt_generateVertexRemap(remap.data(), indices.data(), indices.size(),
                                                   vertices.data(), vertices.size(),
                                                   sizeof(Eigen::Vector3f)));
  meshopt_remapVertexBuffer(mesh.vertices.data(), vertices.data(), vertices.size(),
                            sizeof(Eigen::Vector3f), remap.data());
  for (std::size_t i = 0; i < indices.size(); i += 3) {
    const auto [a, b, c] =
        std::array{remap[indices[i]], remap[indices[i + 1]], remap[indices[i + 2]]};
    if (a != b && b != c && c != a) mesh.triangles.push_back({a, b, c});
  }
  return mesh;
}

}  // namespace

Eigen::AlignedBox3d Mesh::Bounds() const {
  Eigen::AlignedBox3d bounds;
  for (const Eigen::Vector3f& vertex : vertices) bounds.extend(vertex.cast<double>());
  return bounds;
}

Mesh Weld(const Mesh& mesh) { return Compact(mesh.vertices, Flatten(mesh)); }

Mesh Simplify(const Mesh& mesh, int max_triangles) {
  Mesh welded = Weld(mesh);
  const std::size_t wanted = 3 * static_cast<std::size_t>(max_triangles);
  const Indices dense = Flatten(welded);
  if (dense.size() <= wanted) return welded;

  Indices sparse(dense.size());
  const auto run = [&](auto method) {
    return method(sparse.data(), dense.data(), dense.size(), welded.vertices[0].data(),
                  welded.vertices.size(), sizeof(Eigen::Vector3f), wanted, /*target_error=*/1.0F);
  };
  std::size_t count = run([](auto... all) { return meshopt_simplify(all..., 0, nullptr); });
  // Edge collapse keeps the topology, which stalls it on scans full of holes and loose pieces.
  if (count == 0 || count > 2 * wanted) {
    count = run([](auto... all) { return meshopt_simplifySloppy(all..., nullptr); });
  }
  if (count == 0) return welded;
  sparse.resize(count);
  return Compact(std::move(welded.vertices), sparse);
}

}  // namespace skopos
