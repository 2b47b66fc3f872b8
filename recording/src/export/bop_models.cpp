#include "export/bop_models.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "skopos/core/detail/files.hpp"
#include "skopos/core/detail/text.hpp"

namespace skopos::recording {
namespace {

std::vector<Eigen::Vector3f> Normals(const Mesh& mesh) {
  if (!mesh.normals.empty()) return mesh.normals;
  std::vector<Eigen::Vector3f> normals(mesh.vertices.size(), Eigen::Vector3f::Zero());
  for (const auto& [a, b, c] : mesh.triangles) {
    const Eigen::Vector3f area =
        (mesh.vertices[b] - mesh.vertices[a]).cross(mesh.vertices[c] - mesh.vertices[a]);
    for (const std::uint32_t corner : {a, b, c}) normals[corner] += area;
  }
  for (Eigen::Vector3f& normal : normals) normal.stableNormalize();
  return normals;
}

std::string FormatPly(const Part& part) {
  const Mesh& mesh = *part.shape.mesh;
  std::string text =
      fmt::format("ply\nformat ascii 1.0\nelement vertex {}\n", mesh.vertices.size());
  for (const char* name : {"x", "y", "z", "nx", "ny", "nz"}) {
    text += fmt::format("property float {}\n", name);
  }
  text += fmt::format(
      "property uchar red\nproperty uchar green\nproperty uchar blue\n"
      "element face {}\nproperty list uchar int vertex_indices\nend_header\n",
      mesh.triangles.size());
  const std::vector<Eigen::Vector3f> normals = Normals(mesh);
  for (std::size_t i = 0; i < mesh.vertices.size(); ++i) {
    const Eigen::Vector3f at = 1000 * mesh.vertices[i];
    const Rgb colour =
        part.colour.value_or(mesh.colours.empty() ? Rgb{128, 128, 128} : mesh.colours[i]);
    text +=
        fmt::format("{} {} {} {:.4f} {:.4f} {:.4f} {} {} {}\n", at.x(), at.y(), at.z(),
                    normals[i].x(), normals[i].y(), normals[i].z(), colour.r, colour.g, colour.b);
  }
  for (const auto& [a, b, c] : mesh.triangles) text += fmt::format("3 {} {} {}\n", a, b, c);
  return text;
}

// The greatest distance between two vertices. Of a fine mesh, a simpler one is measured.
double DiameterM(const Mesh& mesh) {
  const std::vector<Eigen::Vector3f> vertices = Simplify(mesh, 10000).vertices;
  float squared = 0;
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      squared = std::max(squared, (vertices[i] - vertices[j]).squaredNorm());
    }
  }
  return std::sqrt(squared);
}

std::string FormatSymmetries(const Part& part) {
  const Symmetry symmetry(part.shape, part.symmetry);
  std::vector<std::string> turns;
  for (std::size_t i = 1; i < symmetry.turns().size(); ++i) {
    Eigen::Matrix<double, 4, 4, Eigen::RowMajor> matrix = symmetry.turns()[i].matrix();
    matrix.topRightCorner<3, 1>() *= 1000;
    turns.push_back(fmt::format("[{:.9g}]", fmt::join(matrix.data(), matrix.data() + 16, ", ")));
  }
  std::string text;
  if (!turns.empty())
    text = fmt::format(R"(, "symmetries_discrete": [{}])", fmt::join(turns, ", "));
  if (symmetry.IsRound() || symmetry.kind() == Symmetry::Kind::kSphere) {
    const Eigen::Vector3d axis = Eigen::Vector3d::Unit(symmetry.axis());
    Eigen::Vector3d offset_mm = 1000 * symmetry.centre();
    offset_mm[symmetry.axis()] = 0;
    text += fmt::format(R"(, "symmetries_continuous": [{{"axis": [{}], "offset": [{}]}}])",
                        fmt::join(axis, ", "), fmt::join(offset_mm, ", "));
  }
  return text;
}

}  // namespace

void WriteBopModels(const std::filesystem::path& folder, const std::vector<Part>& parts) {
  if (parts.empty()) return;
  std::vector<std::string> entries;
  for (const Part& part : parts) {
    const std::size_t id = entries.size() + 1;
    detail::WriteFile(folder / fmt::format("obj_{:06}.ply", id), FormatPly(part));
    const Eigen::Vector3d low = 1000 * part.shape.mesh->Bounds().min();
    const Eigen::Vector3d size = 1000 * part.shape.mesh->Bounds().sizes();
    entries.push_back(fmt::format(
        R"(  "{}": {{"diameter": {:.4f}, "min_x": {:.4f}, "min_y": {:.4f}, "min_z": {:.4f}, )"
        R"("size_x": {:.4f}, "size_y": {:.4f}, "size_z": {:.4f}{}}})",
        id, 1000 * DiameterM(*part.shape.mesh), low.x(), low.y(), low.z(), size.x(), size.y(),
        size.z(), FormatSymmetries(part)));
  }
  detail::WriteFile(folder / "models_info.json",
                    fmt::format("{{\n{}\n}}\n", detail::Join(entries, ",\n")));
}

}  // namespace skopos::recording
