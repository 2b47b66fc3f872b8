#include <assimp/postprocess.h>
#include <assimp/scene.h>
#include <fmt/format.h>

#include <algorithm>
#include <assimp/Importer.hpp>
#include <cmath>
#include <map>

#include "skopos/core/detail/files.hpp"
#include "skopos/core/detail/image_codecs.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"
#include "skopos/core/mesh.hpp"

namespace skopos {
namespace {

constexpr std::size_t kMaxFileBytes = 1024 * detail::kMegabyte;
constexpr std::size_t kMaxTriangles = 5'000'000;

template <class Colour>
Rgb ToRgb(const Colour& colour) {
  const auto byte = [](float share) {
    return static_cast<std::uint8_t>(std::lround(255 * std::clamp(share, 0.0F, 1.0F)));
  };
  return {byte(colour.r), byte(colour.g), byte(colour.b)};
}

// Only the shape matters for tracking, so a missing texture is no reason to stop.
std::shared_ptr<const ColourImage> LoadTexture(const aiScene& scene, std::string name,
                                               const std::filesystem::path& mesh_file) {
  try {
    const aiTexture* embedded = scene.GetEmbeddedTexture(name.c_str());
    if (embedded != nullptr && embedded->mHeight == 0) {  // Then mWidth counts a file's bytes.
      const std::string_view bytes(reinterpret_cast<const char*>(embedded->pcData),
                                   embedded->mWidth);
      return std::make_shared<const ColourImage>(detail::DecodeColour(bytes, name));
    }
    std::ranges::replace(name, '\\', '/');
    return std::make_shared<const ColourImage>(detail::LoadColour(mesh_file.parent_path() / name));
  } catch (const InputError& error) {
    Warn(fmt::format("{} is drawn without its texture: {}", mesh_file.string(), error.what()));
    return nullptr;
  }
}

std::vector<Mesh::Material> LoadMaterials(const aiScene& scene, const std::filesystem::path& file) {
  std::vector<Mesh::Material> materials(scene.mNumMaterials);
  std::map<std::string, std::shared_ptr<const ColourImage>> textures;
  for (unsigned i = 0; i < scene.mNumMaterials; ++i) {
    const aiMaterial& source = *scene.mMaterials[i];
    aiColor3D diffuse;
    const bool is_invented = source.GetName() == aiString(AI_DEFAULT_MATERIAL_NAME);
    if (!is_invented && source.Get(AI_MATKEY_COLOR_DIFFUSE, diffuse) == AI_SUCCESS) {
      materials[i].colour = ToRgb(diffuse);
    }
    aiString name;
    if (source.GetTexture(aiTextureType_DIFFUSE, 0, &name) == AI_SUCCESS) {
      const auto [entry, is_new] = textures.try_emplace(name.C_Str());
      if (is_new) entry->second = LoadTexture(scene, entry->first, file);
      materials[i].texture = entry->second;
    }
  }
  return materials;
}

// An attribute that only some pieces have is padded for the others.
void AppendPiece(const aiMesh& piece, float scale, Mesh& mesh) {
  const auto first = static_cast<std::uint32_t>(mesh.vertices.size());
  if (piece.HasTextureCoords(0)) mesh.uvs.resize(first, Eigen::Vector2f::Zero());
  if (piece.HasVertexColors(0)) mesh.colours.resize(first, {255, 255, 255});
  for (unsigned i = 0; i < piece.mNumVertices; ++i) {
    const aiVector3D& at = piece.mVertices[i];
    mesh.vertices.emplace_back(scale * at.x, scale * at.y, scale * at.z);
    const aiVector3D out = piece.HasNormals() ? piece.mNormals[i] : aiVector3D(0, 0, 1);
    const Eigen::Vector3f normal(out.x, out.y, out.z);
    mesh.normals.push_back(normal.allFinite() ? normal.normalized() : Eigen::Vector3f::UnitZ());
    if (piece.HasTextureCoords(0)) {
      mesh.uvs.emplace_back(piece.mTextureCoords[0][i].x, 1 - piece.mTextureCoords[0][i].y);
    }
    if (piece.HasVertexColors(0)) mesh.colours.push_back(ToRgb(piece.mColors[0][i]));
  }
  if (!mesh.uvs.empty()) mesh.uvs.resize(mesh.vertices.size(), Eigen::Vector2f::Zero());
  if (!mesh.colours.empty()) mesh.colours.resize(mesh.vertices.size(), {255, 255, 255});

  for (const aiFace& face : std::span(piece.mFaces, piece.mNumFaces)) {
    if (face.mNumIndices != 3) continue;
    mesh.triangles.push_back(
        {first + face.mIndices[0], first + face.mIndices[1], first + face.mIndices[2]});
    mesh.triangle_materials.push_back(piece.mMaterialIndex);
  }
}

[[noreturn]] void Refuse(const std::filesystem::path& file, std::string_view cause) {
  throw InputError(fmt::format("{} is not a usable mesh: {}", file.string(), cause));
}

const aiScene& Import(Assimp::Importer& importer, const std::filesystem::path& file) {
  // The user states the units and expects the axes of their own CAD program.
  importer.SetPropertyBool(AI_CONFIG_IMPORT_COLLADA_IGNORE_UP_DIRECTION, true);
  importer.SetPropertyFloat(AI_CONFIG_PP_GSN_MAX_SMOOTHING_ANGLE, 40);
  const aiScene* scene = importer.ReadFile(file.string(), aiProcess_ValidateDataStructure);
  if (scene == nullptr) Refuse(file, detail::Trim(importer.GetErrorString()));

  std::size_t faces = 0;
  for (const aiMesh* piece : std::span(scene->mMeshes, scene->mNumMeshes)) {
    faces += piece->mNumFaces;
    for (const aiVector3D& at : std::span(piece->mVertices, piece->mNumVertices)) {
      if (!std::isfinite(at.x + at.y + at.z)) Refuse(file, "a vertex is not a finite number");
    }
  }
  if (faces == 0) Refuse(file, "it has no triangles");
  if (faces > kMaxTriangles) {
    Refuse(file, fmt::format("it has {} faces, and the limit is {}", faces, kMaxTriangles));
  }
  scene =
      importer.ApplyPostProcessing(aiProcess_Triangulate | aiProcess_PreTransformVertices |
                                   aiProcess_GenSmoothNormals | aiProcess_JoinIdenticalVertices);
  if (scene == nullptr) Refuse(file, detail::Trim(importer.GetErrorString()));
  return *scene;
}

}  // namespace

Mesh LoadMesh(const std::filesystem::path& file, double metres_per_unit) {
  detail::CheckReadable(file, kMaxFileBytes);
  Assimp::Importer importer;
  const aiScene& scene = Import(importer, file);
  Mesh mesh;
  for (const aiMesh* piece : std::span(scene.mMeshes, scene.mNumMeshes)) {
    AppendPiece(*piece, static_cast<float>(metres_per_unit), mesh);
  }
  if (mesh.triangles.empty()) Refuse(file, "it has only points or lines, and no triangles");
  mesh.materials = LoadMaterials(scene, file);
  return mesh;
}

}  // namespace skopos
