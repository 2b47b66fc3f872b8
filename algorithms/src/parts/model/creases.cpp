#include "parts/model/creases.hpp"

#include <algorithm>
#include <map>
#include <utility>

namespace skopos::algorithms {

Creases::Creases(const Mesh& mesh) {
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::size_t> known;
  for (const auto& [a, b, c] : mesh.triangles) {
    const Eigen::Vector3f normal = (mesh.vertices[b] - mesh.vertices[a])
                                       .cross(mesh.vertices[c] - mesh.vertices[a])
                                       .normalized();
    for (const auto& [from, to] : {std::pair(a, b), std::pair(b, c), std::pair(c, a)}) {
      if (const auto twin = known.find({to, from}); twin != known.end()) {
        edges_[twin->second].other_normal = normal;
      } else {
        known[{from, to}] = edges_.size();
        edges_.push_back({mesh.vertices[from], mesh.vertices[to], normal, -normal});
      }
    }
  }
  std::erase_if(edges_,
                [](const Edge& edge) { return edge.normal.dot(edge.other_normal) > 1 - 1e-6F; });
}

std::vector<RimPoint> Creases::RimFrom(const Eigen::Vector3f& eye, int count,
                                       float spacing_rad) const {
  struct Stretch {
    Eigen::Vector3f from;
    Eigen::Vector3f along;
    float angle_rad;
  };
  std::vector<Stretch> stretches;
  float total_rad = 0;
  for (const Edge& edge : edges_) {
    const Eigen::Vector3f ray = edge.from - eye;
    const bool faces_eye = edge.normal.dot(ray) < 0;
    if (faces_eye == (edge.other_normal.dot(ray) < 0)) continue;
    const Eigen::Vector3f along = edge.to - edge.from;
    const float angle_rad = ray.cross(along).norm() / ray.squaredNorm();
    stretches.push_back(faces_eye ? Stretch{edge.from, along, angle_rad}
                                  : Stretch{edge.to, -along, angle_rad});
    total_rad += angle_rad;
  }

  std::vector<RimPoint> rim;
  if (count == 0) return rim;
  spacing_rad = std::max(spacing_rad, total_rad / static_cast<float>(count));
  float next_rad = spacing_rad / 2;
  for (const auto& [from, along, angle_rad] : stretches) {
    while (next_rad < angle_rad) {
      rim.push_back({from + next_rad / angle_rad * along, along.normalized()});
      next_rad += spacing_rad;
    }
    next_rad -= angle_rad;
  }
  return rim;
}

}  // namespace skopos::algorithms
