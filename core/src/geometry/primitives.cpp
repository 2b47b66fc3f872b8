#include <cmath>
#include <numbers>
#include <utility>

#include "skopos/core/mesh.hpp"

namespace skopos {
namespace {

std::uint32_t AddVertex(Mesh& mesh, const Eigen::Vector3d& position, const Eigen::Vector3d& normal,
                        double u, double v) {
  mesh.vertices.emplace_back(position.cast<float>());
  mesh.normals.emplace_back(normal.cast<float>());
  mesh.uvs.emplace_back(static_cast<float>(u), static_cast<float>(v));
  return static_cast<std::uint32_t>(mesh.vertices.size() - 1);
}

// Step `segments` is exactly step 0, so that the seam welds.
Eigen::Vector3d OnUnitCircle(int step, int segments) {
  const double angle = 2 * std::numbers::pi * (step % segments) / segments;
  return {std::cos(angle), std::sin(angle), 0};
}

void AddCap(Mesh& mesh, double radius_m, double z_m, double normal_z, int segments) {
  const auto first = static_cast<std::uint32_t>(mesh.vertices.size());
  for (int step = 0; step < segments; ++step) {
    const Eigen::Vector3d out = OnUnitCircle(normal_z > 0 ? step : segments - step, segments);
    const std::uint32_t last = AddVertex(mesh, radius_m * out + Eigen::Vector3d(0, 0, z_m),
                                         {0, 0, normal_z}, (1 + out.x()) / 2, (1 - out.y()) / 2);
    if (step >= 2) mesh.triangles.push_back({first, last - 1, last});
  }
}

}  // namespace

Mesh MakeBox(const Eigen::Vector3d& size_m) {
  Mesh mesh;
  for (int axis = 0; axis < 3; ++axis) {
    for (const double side : {-1.0, 1.0}) {
      const Eigen::Vector3d normal = side * Eigen::Vector3d::Unit(axis);
      const Eigen::Vector3d up = axis == 2 ? Eigen::Vector3d::UnitY() : Eigen::Vector3d::UnitZ();
      const Eigen::Vector3d right = up.cross(normal);
      const auto corner = [&](double u, double v) {
        const Eigen::Vector3d unit = normal / 2 + (u - 0.5) * right + (0.5 - v) * up;
        return AddVertex(mesh, unit.cwiseProduct(size_m), normal, u, v);
      };
      const std::array corners = {corner(0, 1), corner(1, 1), corner(1, 0), corner(0, 0)};
      mesh.triangles.push_back({corners[0], corners[1], corners[2]});
      mesh.triangles.push_back({corners[0], corners[2], corners[3]});
    }
  }
  return mesh;
}

Mesh MakeCylinder(double diameter_m, double length_m, int segments) {
  Mesh mesh;
  const double radius_m = diameter_m / 2;
  for (int step = 0; step <= segments; ++step) {
    const Eigen::Vector3d out = OnUnitCircle(step, segments);
    const double u = static_cast<double>(step) / segments;
    const std::uint32_t low = AddVertex(mesh, radius_m * out, out, u, 1);
    const std::uint32_t high =
        AddVertex(mesh, radius_m * out + Eigen::Vector3d(0, 0, length_m), out, u, 0);
    if (step == 0) continue;
    mesh.triangles.push_back({low - 2, low, high});
    mesh.triangles.push_back({low - 2, high, high - 2});
  }
  AddCap(mesh, radius_m, 0, -1, segments);
  AddCap(mesh, radius_m, length_m, 1, segments);
  return mesh;
}

Mesh MakeSocket(const Eigen::Vector3d& size_m, double hole_diameter_m, double hole_depth_m) {
  constexpr int kSegments = 32;  // A multiple of 8, so that steps fall on the block's corners.
  const Eigen::Vector3d up = Eigen::Vector3d::UnitZ();
  const Eigen::Vector3d top = up * size_m.z() / 2;
  Mesh mesh = MakeBox(size_m);
  mesh.triangles.resize(mesh.triangles.size() - 2);  // The top face comes last.

  std::uint32_t first = 0;
  for (int step = 0; step <= kSegments; ++step) {
    const Eigen::Vector3d out = OnUnitCircle(step, kSegments);
    const Eigen::Vector3d rim = top + out * hole_diameter_m / 2;
    const Eigen::Vector3d edge = top + out.cwiseProduct(size_m) / (2 * out.cwiseAbs().maxCoeff());
    const auto add = [&](const Eigen::Vector3d& at, const Eigen::Vector3d& normal) {
      return AddVertex(mesh, at, normal, 0.5 + at.x() / size_m.x(), 0.5 - at.y() / size_m.y());
    };
    const std::uint32_t before =
        std::exchange(first, static_cast<std::uint32_t>(mesh.vertices.size()));
    add(edge, up);
    add(rim, up);
    add(rim, -out);
    add(rim - up * hole_depth_m, -out);
    if (step == 0) continue;
    for (const std::uint32_t strip : {0U, 2U}) {  // The top face, then the hole's wall.
      mesh.triangles.push_back({before + strip, first + strip, first + strip + 1});
      mesh.triangles.push_back({before + strip, first + strip + 1, before + strip + 1});
    }
  }
  AddCap(mesh, hole_diameter_m / 2, top.z() - hole_depth_m, 1, kSegments);
  return mesh;
}

Mesh MakeSphere(double diameter_m, int segments) {
  Mesh mesh;
  const int rings = segments / 2;
  const auto ring_size = static_cast<std::uint32_t>(segments + 1);
  for (int ring = 0; ring <= rings; ++ring) {
    const double v = static_cast<double>(ring) / rings;
    const double reach = ring == rings ? 0 : std::sin(std::numbers::pi * v);
    for (int step = 0; step <= segments; ++step) {
      const Eigen::Vector3d out = reach * OnUnitCircle(step, segments) +
                                  Eigen::Vector3d(0, 0, std::cos(std::numbers::pi * v));
      const std::uint32_t low =
          AddVertex(mesh, diameter_m / 2 * out, out, static_cast<double>(step) / segments, v);
      if (ring == 0 || step == 0) continue;
      const std::uint32_t high = low - ring_size;
      if (ring < rings) mesh.triangles.push_back({low - 1, low, high});
      if (ring > 1) mesh.triangles.push_back({low - 1, high, high - 1});
    }
  }
  return mesh;
}

}  // namespace skopos
