#include <algorithm>
#include <cmath>
#include <limits>
#include <opencv2/imgproc.hpp>
#include <utility>

#include "paint/clipping.hpp"
#include "paint/lettering.hpp"
#include "skopos/core/detail/rasteriser.hpp"
#include "skopos/core/opencv.hpp"
#include "skopos/runner/detail/scene_view.hpp"

namespace skopos::runner {
namespace {

constexpr Rgb kSkyTop = {31, 36, 46};
constexpr Rgb kSkyBottom = {17, 20, 26};
constexpr Rgb kGrid = {66, 74, 90};
constexpr int kGridLines = 12;      // To each side.
constexpr float kBodyLead = 0.02F;  // Of its distance: a body shows through a cloud this near it.
constexpr std::size_t kMaxCameras = 8;

}  // namespace

struct ScenePainter::Canvas {
  Canvas(const Intrinsics& eye, const Orbit& orbit)
      : lens(eye),
        eye_from_scene(orbit.SceneFromEye().inverse()),
        colour(eye.width, eye.height),
        depth(eye.width, eye.height, std::numeric_limits<float>::infinity()) {
    for (int y = 0; y < lens.height; ++y) {
      const float down = static_cast<float>(y) / static_cast<float>(lens.height);
      std::fill_n(colour.row(y), lens.width, Blend(kSkyTop, kSkyBottom, down));
    }
    Grid(orbit, AsMat(colour));
  }

  // It fades with the distance from the middle.
  void Grid(const Orbit& orbit, cv::Mat canvas) const {
    const double step_m = orbit.GridStep();
    const Eigen::Vector2d middle = (orbit.target.head<2>() / step_m).array().round();
    const ViewCone cone(lens);
    const auto node = [&](int x, int y) -> Eigen::Vector3d {
      return eye_from_scene *
             Eigen::Vector3d(step_m * (middle.x() + x), step_m * (middle.y() + y), 0);
    };
    const auto fixed = [&](const Eigen::Vector3d& point) {
      const Eigen::Vector2i pixel = (16 * lens.Project(point)).cast<int>();
      return cv::Point(pixel.x(), pixel.y());
    };
    for (int line = -kGridLines; line <= kGridLines; ++line) {
      for (int along = -kGridLines; along < kGridLines; ++along) {
        const double strength = 1 - std::hypot(line, along + 0.5) / kGridLines;
        if (strength <= 0) continue;
        const Rgb ink =
            Blend(Blend(kSkyTop, kSkyBottom, 0.5F), kGrid, static_cast<float>(strength));
        for (const auto& ends : {cone.Clip(node(line, along), node(line, along + 1)),
                                 cone.Clip(node(along, line), node(along + 1, line))}) {
          if (!ends) continue;
          cv::line(canvas, fixed(ends->front()), fixed(ends->back()),
                   cv::Vec3d(ink.r, ink.g, ink.b), 1, cv::LINE_AA, 4);
        }
      }
    }
  }

  // A square of `side_px` round a point in the eye's frame, which counts as `lead` times nearer.
  void Splat(const Eigen::Vector3f& point, float side_px, float lead, Rgb ink) {
    if (!(point.z() > detail::Raster::kNearM)) return;
    const float zoom = static_cast<float>(lens.fx) / point.z();
    const int side = static_cast<int>(std::clamp(side_px, 1.F, 12.F));
    const float corner = 1 - 0.5F * static_cast<float>(side);
    const float left = point.x() * zoom + static_cast<float>(lens.cx) + corner;
    const float top = point.y() * zoom + static_cast<float>(lens.cy) + corner;
    const bool is_inside = left >= 0 && top >= 0 && left < static_cast<float>(lens.width) &&
                           top < static_cast<float>(lens.height);
    if (!is_inside) return;
    const float z = point.z() * (1 - lead);
    const int right = std::min(static_cast<int>(left) + side, lens.width);
    const int bottom = std::min(static_cast<int>(top) + side, lens.height);
    for (int y = static_cast<int>(top); y < bottom; ++y) {
      for (int x = static_cast<int>(left); x < right; ++x) {
        if (z >= depth(x, y)) continue;
        depth(x, y) = z;
        colour(x, y) = ink;
      }
    }
  }

  void Points(const Layer& layer) {
    const Pose eye_from_space = eye_from_scene * layer.scene_from_space;
    const float unit_px = std::max(1.F, static_cast<float>(lens.height) / 400);
    for (const Drawing::Points& set : layer.drawing->points) {
      const float side_px = unit_px * (set.points.size() > 100 ? 2.F : 6.F);
      for (const Eigen::Vector3d& point : set.points) {
        Splat((eye_from_space * point).cast<float>(), side_px, 3 * kBodyLead, set.colour);
      }
    }
  }

  void Bodies(std::span<const Layer> layers, Layer::Role role, float opacity) {
    std::vector<detail::PlacedMesh> meshes;
    std::vector<Rgb> inks;
    std::uint32_t next_id = 1;
    for (const Layer& layer : layers) {
      if (layer.role != role || layer.drawing->space == Drawing::Space::kImage) continue;
      for (const Drawing::Body& body : layer.drawing->bodies) {
        const Pose pose = eye_from_scene * layer.scene_from_space * body.space_from_mesh;
        if (!body.mesh || !pose.matrix().allFinite()) continue;
        meshes.push_back({body.mesh.get(), pose, next_id});
        inks.push_back(body.colour);
        next_id += static_cast<std::uint32_t>(body.mesh->triangles.size());
      }
    }
    if (meshes.empty()) return;
    detail::Raster raster(lens);
    raster.Draw(meshes);

    std::uint32_t shaded_id = 0;
    Rgb shade;
    for (int y = 0; y < lens.height; ++y) {
      for (int x = 0; x < lens.width; ++x) {
        const std::uint32_t id = raster.ids()(x, y);
        if (id == 0) continue;
        if (std::exchange(shaded_id, id) != id) shade = Shade(meshes, inks, id);
        const bool is_hidden = (1 - kBodyLead) / raster.inverse_depth()(x, y) > depth(x, y);
        colour(x, y) = Blend(colour(x, y), shade, is_hidden ? 0.3F * opacity : opacity);
      }
    }
  }

  static Rgb Shade(const std::vector<detail::PlacedMesh>& meshes, const std::vector<Rgb>& inks,
                   std::uint32_t id) {
    const auto placed = std::ranges::upper_bound(meshes, id, {}, &detail::PlacedMesh::first_id) - 1;
    const auto& [a, b, c] = placed->mesh->triangles[id - placed->first_id];
    const std::vector<Eigen::Vector3f>& at = placed->mesh->vertices;
    const Eigen::Vector3f normal = placed->camera_from_mesh.linear().cast<float>() *
                                   (at[b] - at[a]).cross(at[c] - at[a]).normalized();
    const float light = normal.dot(Eigen::Vector3f(-0.3F, -0.7F, -0.65F));
    return Blend({}, inks[placed - meshes.begin()], std::clamp(0.6F + 0.4F * light, 0.F, 1.F));
  }

  Intrinsics lens;
  Pose eye_from_scene;
  ColourImage colour;
  DepthImage depth;
};

const std::vector<Eigen::Vector2f>& ScenePainter::RaysOf(const Intrinsics& camera) {
  const auto known = std::ranges::find(rays_, camera, &Rays::camera);
  if (known != rays_.end()) return known->at_unit_depth;
  if (rays_.size() == kMaxCameras) rays_.clear();
  std::vector<Eigen::Vector2f>& rays = rays_.emplace_back(Rays{camera}).at_unit_depth;
  for (int y = 0; y < camera.height; ++y) {
    for (int x = 0; x < camera.width; ++x) {
      rays.emplace_back(camera.Unproject({x, y}).head<2>().cast<float>());
    }
  }
  return rays;
}

void ScenePainter::PaintCloud(const CameraView& view, Canvas& canvas) {
  const Frame& frame = view.frame;
  if (!frame.depth || !frame.intrinsics) return;
  const DepthImage& depth = *frame.depth;
  const std::vector<Eigen::Vector2f>& rays = RaysOf(*frame.intrinsics);
  if (rays.size() != depth.pixels().size()) return;
  const bool has_colour = frame.colour && frame.colour->pixels().size() == rays.size();
  const ColourImage by_depth = has_colour ? ColourImage() : depth_colours_.Paint(depth);
  const std::span<const Rgb> inks = has_colour ? frame.colour->pixels() : by_depth.pixels();

  // More points than the picture has pixels would not show.
  const int stride = std::max(1, (depth.height() + canvas.lens.height / 2) / canvas.lens.height);
  const auto footprint = static_cast<float>(1.3 * stride * canvas.lens.fx / frame.intrinsics->fx);
  const Eigen::Isometry3f eye_from_camera =
      (canvas.eye_from_scene * view.scene_from_camera).cast<float>();
  for (int y = 0; y < depth.height(); y += stride) {
    for (int x = 0; x < depth.width(); x += stride) {
      const int i = y * depth.width() + x;
      const float z = depth.pixels()[i];
      if (!(z > 0)) continue;
      const Eigen::Vector3f point =
          eye_from_camera * Eigen::Vector3f(z * rays[i].x(), z * rays[i].y(), z);
      canvas.Splat(point, 1 + footprint * z / point.z(), 0, inks[i]);
    }
  }
}

ColourImage ScenePainter::Paint(std::span<const Layer> layers, std::span<const CameraView> clouds,
                                const Orbit& orbit, const Intrinsics& lens) {
  Canvas canvas(lens, orbit);
  for (const CameraView& view : clouds) PaintCloud(view, canvas);
  canvas.Bodies(layers, Layer::Role::kGiven, 0.55F);
  canvas.Bodies(layers, Layer::Role::kTruth, 0.3F);
  canvas.Bodies(layers, Layer::Role::kEstimate, 0.85F);
  for (const Layer& layer : layers) {
    if (layer.drawing->space != Drawing::Space::kImage) canvas.Points(layer);
  }
  return std::move(canvas.colour);
}

}  // namespace skopos::runner
