#pragma once

#include <Eigen/Core>
#include <Eigen/Geometry>
#include <array>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <vector>

#include "skopos/core/image.hpp"

namespace skopos {

// Triangles in metres, wound counter-clockwise as seen from outside.
struct Mesh {
  struct Material {
    std::optional<Rgb> colour;
    std::shared_ptr<const ColourImage> texture;
  };

  std::vector<Eigen::Vector3f> vertices;
  std::vector<std::array<std::uint32_t, 3>> triangles;

  // Each of these is empty or has one entry for each vertex.
  std::vector<Eigen::Vector3f> normals;
  std::vector<Eigen::Vector2f> uvs;  // (0, 0) is a texture's top left corner.
  std::vector<Rgb> colours;

  std::vector<Material> materials;
  std::vector<std::uint32_t> triangle_materials;  // Empty, or an index for each triangle.

  Eigen::AlignedBox3d Bounds() const;
};

// A box about its centre.
Mesh MakeBox(const Eigen::Vector3d& size_m);

// A cylinder along z, with its origin at the centre of its bottom face.
Mesh MakeCylinder(double diameter_m, double length_m, int segments = 32);

// A sphere about its centre.
Mesh MakeSphere(double diameter_m, int segments = 24);

// A box about its centre, with a round blind hole in the middle of its top (+z) face.
Mesh MakeSocket(const Eigen::Vector3d& size_m, double hole_diameter_m, double hole_depth_m);

// Reads OBJ, STL, PLY, glTF, COLLADA and whatever else Assimp does, keeping the file's origin, axes
// and textures. Throws InputError if it is broken, or over 1 GB or 5 million triangles.
Mesh LoadMesh(const std::filesystem::path& file, double metres_per_unit);

// Only the shape: vertices at one place are merged, so that neighbouring triangles share them.
Mesh Weld(const Mesh& mesh);

// The welded shape in about `max_triangles` or fewer, as close to the surface as that allows.
Mesh Simplify(const Mesh& mesh, int max_triangles);

}  // namespace skopos
