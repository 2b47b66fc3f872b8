#include "render/facets.hpp"

#include <algorithm>
#include <array>
#include <bit>

namespace skopos::sim {
namespace {

constexpr Rgb kBackground = {60, 62, 66};

// A ceiling is brighter than a floor, which gives form to what lies in shadow.
constexpr float kAmbientFromSide = 0.7F;

using Triangle = std::array<std::uint32_t, 3>;

const Surface& SurfaceOf(const Model& model, std::size_t triangle) {
  const std::vector<std::uint32_t>& materials = model.mesh->triangle_materials;
  return model.surfaces[model.surfaces.size() == 1 || materials.empty() ? 0 : materials[triangle]];
}

Rgb MeanColour(const Mesh& mesh, const Triangle& triangle) {
  const auto mean = [&](std::uint8_t Rgb::* channel) {
    int sum = 0;
    for (const std::uint32_t vertex : triangle) sum += mesh.colours[vertex].*channel;
    return static_cast<std::uint8_t>(sum / 3);
  };
  return {mean(&Rgb::r), mean(&Rgb::g), mean(&Rgb::b)};
}

// A row for each corner. Tiles are laid along the two axes that the triangle lies nearest to.
Eigen::Matrix<float, 3, 2> TextureCoordinates(const Mesh& mesh, const Triangle& triangle,
                                              const Eigen::Vector3f& normal, double tile_m) {
  Eigen::Matrix<float, 3, 2> uvs;
  int facing = 0;
  normal.cwiseAbs().maxCoeff(&facing);
  for (int i = 0; i < 3; ++i) {
    const Eigen::Vector3f& vertex = mesh.vertices[triangle[i]];
    if (tile_m > 0) {
      uvs.row(i) << vertex[facing == 0 ? 1 : 0], -vertex[facing == 2 ? 1 : 2];
      uvs.row(i) /= static_cast<float>(tile_m);
    } else {
      uvs.row(i) = mesh.uvs[triangle[i]];
    }
  }
  return uvs;
}

}  // namespace

const Texture::Level& Facet::LevelAt(float x, float y) const {
  const Texture::Level& finest = texture->front();
  const float depth = 1 / one.At(x, y);
  const auto texels_per_pixel = [&](const Plane& plane, int side) -> Eigen::Array2f {
    const float value = plane.At(x, y) * depth;
    return Eigen::Array2f(plane.per_x - value * one.per_x, plane.per_y - value * one.per_y) *
           (depth * static_cast<float>(side));
  };
  const Eigen::Array2f squares =
      texels_per_pixel(u, finest.width).square() + texels_per_pixel(v, finest.height).square();
  // Half the binary exponent of a square is the logarithm of its root.
  const int exponent = (std::bit_cast<int>(squares.maxCoeff()) >> 23) - 127;
  return (*texture)[std::clamp(exponent / 2, 0, static_cast<int>(texture->size()) - 1)];
}

Facets::Facets(const View& view, const Intrinsics& camera, const Light& light)
    : view_(view),
      ambient_(static_cast<float>(light.ambient)),
      background_{.colour = Pack(kBackground)},
      kept_(std::size_t{1} << kKeptBits) {
  Eigen::Matrix3d ray_from_pixel;
  ray_from_pixel << 1 / camera.fx, 0, -camera.cx / camera.fx,  //
      0, 1 / camera.fy, -camera.cy / camera.fy,                //
      0, 0, 1;
  surroundings_.reserve(view.meshes().size());
  for (std::size_t i = 0; i < view.meshes().size(); ++i) {
    const Pose model_from_camera = view.meshes()[i].camera_from_mesh.inverse();
    const Eigen::Matrix3d model_from_world =
        view.drawables()[i].world_from_model.linear().transpose();
    const Eigen::Matrix3d form = (model_from_camera.linear() * ray_from_pixel).transpose();
    surroundings_.push_back({model_from_camera.translation().cast<float>(), form.cast<float>(),
                             (model_from_world * light.from).cast<float>(),
                             model_from_world.col(2).cast<float>()});
  }
}

void Facets::Make(std::uint32_t id, Facet& facet) const {
  const std::size_t index = view_.IndexOf(id);
  const Surroundings& around = surroundings_[index];
  const Model& model = *view_.drawables()[index].model;
  const Mesh& mesh = *model.mesh;
  const std::size_t number = id - view_.meshes()[index].first_id;
  const Triangle& triangle = mesh.triangles[number];

  // A pixel's ray meets the triangle at corner + s * along + t * across. By Cramer's rule 1, s and
  // t, each over the depth, are linear in the ray, and so in the pixel.
  const Eigen::Vector3f corner = mesh.vertices[triangle[0]] - around.eye;
  const Eigen::Vector3f along = mesh.vertices[triangle[1]] - mesh.vertices[triangle[0]];
  const Eigen::Vector3f across = mesh.vertices[triangle[2]] - mesh.vertices[triangle[0]];
  const Eigen::Vector3f normal = along.cross(across);
  const float scale = 1 / normal.dot(corner);
  const Eigen::Vector3f one = around.plane_from_form * normal * scale;
  const Eigen::Vector3f s = around.plane_from_form * across.cross(corner) * scale;
  const Eigen::Vector3f t = around.plane_from_form * corner.cross(along) * scale;
  const auto through = [&](const Eigen::Vector3f& at_corners) {
    const Eigen::Vector3f plane = at_corners[0] * one + (at_corners[1] - at_corners[0]) * s +
                                  (at_corners[2] - at_corners[0]) * t;
    return Plane{plane.x(), plane.y(), plane.z()};
  };

  Eigen::Vector3f ambient;
  Eigen::Vector3f direct;
  for (int i = 0; i < 3; ++i) {
    const Eigen::Vector3f out =
        mesh.normals.empty() ? normal.normalized() : mesh.normals[triangle[i]];
    ambient[i] = ambient_ * (kAmbientFromSide + (1 - kAmbientFromSide) * out.dot(around.up));
    direct[i] = (1 - ambient_) * out.dot(around.towards_lamp);
  }

  const Surface& surface = SurfaceOf(model, number);
  facet.id = id;
  facet.colour = Pack(model.use_vertex_colours ? MeanColour(mesh, triangle) : surface.colour);
  facet.ambient = through(ambient);
  facet.direct = through(direct);
  facet.texture = surface.texture ? &surface.texture->levels() : nullptr;
  if (facet.texture == nullptr) return;
  const Eigen::Matrix<float, 3, 2> uvs = TextureCoordinates(mesh, triangle, normal, surface.tile_m);
  facet.u = through(uvs.col(0));
  facet.v = through(uvs.col(1));
  facet.one = {one.x(), one.y(), one.z()};
}

}  // namespace skopos::sim
