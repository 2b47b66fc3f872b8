#include "skopos/runner/detail/strokes.hpp"

#include <algorithm>

#include "paint/clipping.hpp"

namespace skopos::runner {
namespace {

constexpr int kOutlineTriangles = 2000;
constexpr double kCreaseCosine = 0.7;   // Faces that meet at over 45 degrees show their edge.
constexpr std::size_t kMaxDots = 4000;  // Of one set; more would only hide the picture.
constexpr std::size_t kMaxLabels = 300;

}  // namespace

// Adds one drawing's marks, which are in a camera's view or else are pixels already.
class Projector::Pen {
 public:
  Pen(Strokes& strokes, double scale, bool is_faint)
      : strokes_(strokes), scale_(scale), is_faint_(is_faint) {}

  void LookThrough(const Intrinsics& camera, const Pose& camera_from_space) {
    camera_ = &camera;
    cone_.emplace(camera);
    camera_from_space_ = camera_from_space;
  }

  Eigen::Vector3d eye() const { return camera_from_space_.inverse().translation(); }

  void Segment(const Eigen::Vector3d& from, const Eigen::Vector3d& to, Rgb colour) {
    std::optional ends = std::array{from, to};
    if (cone_) ends = cone_->Clip(camera_from_space_ * from, camera_from_space_ * to);
    if (!ends) return;
    const std::optional<Eigen::Vector2f> a = Pixel(ends->front());
    const std::optional<Eigen::Vector2f> b = Pixel(ends->back());
    if (!a || !b) return;
    std::vector<Strokes::Run>& lines = strokes_.lines;
    if (lines.empty() || lines.back().points.back() != *a || lines.back().colour != colour ||
        lines.back().is_faint != is_faint_) {
      lines.push_back({{*a}, colour, is_faint_});
    }
    lines.back().points.push_back(*b);
  }

  void LinesAndTexts(const Drawing& drawing) {
    for (const Drawing::Line& line : drawing.lines) {
      for (std::size_t i = 1; i < line.points.size(); ++i) {
        Segment(line.points[i - 1], line.points[i], line.colour);
      }
    }
    for (const Drawing::Text& text : drawing.texts) {
      const std::optional<Eigen::Vector2f> at = Place(text.position);
      if (at && !text.text.empty()) {
        strokes_.labels.push_back({text.text, *at, text.colour, is_faint_});
      }
    }
  }

  void Dots(const Drawing& drawing) {
    for (const Drawing::Points& set : drawing.points) {
      Strokes::Run run{{}, set.colour, is_faint_};
      for (std::size_t i = 0; i < set.points.size(); i += 1 + set.points.size() / kMaxDots) {
        if (const auto at = Place(set.points[i])) run.points.push_back(*at);
      }
      if (!run.points.empty()) strokes_.dots.push_back(std::move(run));
    }
  }

 private:
  std::optional<Eigen::Vector2f> Place(const Eigen::Vector3d& point) const {
    if (!cone_) return Pixel(point);
    const Eigen::Vector3d seen = camera_from_space_ * point;
    return cone_->Contains(seen) ? Pixel(seen) : std::nullopt;
  }

  std::optional<Eigen::Vector2f> Pixel(const Eigen::Vector3d& seen) const {
    const Eigen::Vector2d pixel = camera_ != nullptr ? camera_->Project(seen) : seen.head<2>();
    if (!(pixel.norm() < 4 * kMaxImageSide)) return std::nullopt;
    return ((pixel.array() + 0.5) * scale_).cast<float>().matrix();
  }

  Strokes& strokes_;
  double scale_;
  bool is_faint_;
  const Intrinsics* camera_ = nullptr;
  std::optional<ViewCone> cone_;
  Pose camera_from_space_ = Pose::Identity();
};

const std::vector<Projector::Edge>& Projector::EdgesOf(const std::shared_ptr<const Mesh>& mesh) {
  const auto known = edges_.find(mesh.get());
  if (known != edges_.end() && !known->second.mesh.expired()) return known->second.edges;
  std::erase_if(edges_, [](const auto& entry) { return entry.second.mesh.expired(); });

  const Mesh plain = Simplify(*mesh, kOutlineTriangles);
  const auto vertex = [&](std::uint32_t i) -> Eigen::Vector3d {
    return plain.vertices[i].cast<double>();
  };
  std::vector<Edge> edges;
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::size_t> places;
  for (const auto& [a, b, c] : plain.triangles) {
    const Eigen::Vector3d normal =
        (vertex(b) - vertex(a)).cross(vertex(c) - vertex(a)).normalized();
    for (const auto& [from, to] : {std::pair(a, b), std::pair(b, c), std::pair(c, a)}) {
      const auto [place, is_new] = places.try_emplace(std::minmax(from, to), edges.size());
      if (is_new) {
        edges.push_back({vertex(from), vertex(to), normal});
      } else {
        edges[place->second].other_normal = normal;
      }
    }
  }
  return (edges_[mesh.get()] = {mesh, std::move(edges)}).edges;
}

// The silhouette, and the creases that face the eye.
void Projector::Outline(const Drawing& drawing, Pen& pen) {
  for (const Drawing::Body& body : drawing.bodies) {
    if (!body.mesh || body.mesh->triangles.empty()) continue;
    const Eigen::Vector3d eye = body.space_from_mesh.inverse() * pen.eye();
    for (const Edge& edge : EdgesOf(body.mesh)) {
      const bool faces = edge.normal.dot(eye - edge.from) > 0;
      const bool other_faces = edge.other_normal && edge.other_normal->dot(eye - edge.from) > 0;
      if (faces != other_faces || (faces && edge.normal.dot(*edge.other_normal) < kCreaseCosine)) {
        pen.Segment(body.space_from_mesh * edge.from, body.space_from_mesh * edge.to, body.colour);
      }
    }
  }
}

Strokes Projector::OverFrame(std::span<const Layer> layers, const CameraView& view,
                             bool is_first_camera, double scale) {
  Strokes strokes;
  for (const Layer& layer : layers) {
    const Drawing& drawing = *layer.drawing;
    const bool is_world = drawing.space == Drawing::Space::kWorld;
    if (is_world ? !view.is_located : !is_first_camera) continue;
    Pen pen(strokes, scale, layer.role != Layer::Role::kEstimate);
    if (drawing.space != Drawing::Space::kImage) {
      const bool is_frustum = !is_world && layer.role == Layer::Role::kGiven;
      if (!view.frame.intrinsics || is_frustum) continue;
      pen.LookThrough(
          *view.frame.intrinsics,
          is_world ? view.scene_from_camera.inverse() * layer.scene_from_space : Pose::Identity());
      if (layer.role != Layer::Role::kGiven) Outline(drawing, pen);
    } else if (drawing.image) {
      continue;
    }
    pen.LinesAndTexts(drawing);
    pen.Dots(drawing);
  }
  return strokes;
}

Strokes Projector::OverOwnImage(const Drawing& drawing, double scale) {
  Strokes strokes;
  if (drawing.space != Drawing::Space::kImage) return strokes;
  Pen pen(strokes, scale, false);
  pen.LinesAndTexts(drawing);
  pen.Dots(drawing);
  return strokes;
}

Strokes Projector::InScene(std::span<const Layer> layers, const Intrinsics& lens,
                           const Pose& scene_from_eye) {
  Strokes strokes;
  for (const Layer& layer : layers) {
    if (layer.drawing->space == Drawing::Space::kImage) continue;
    Pen pen(strokes, 1, layer.role != Layer::Role::kEstimate);
    pen.LookThrough(lens, scene_from_eye.inverse() * layer.scene_from_space);
    if (layer.role == Layer::Role::kTruth) Outline(*layer.drawing, pen);
    pen.LinesAndTexts(*layer.drawing);
  }
  return strokes;
}

void Strokes::PlaceLabels(float letter_px) {
  std::ranges::stable_sort(labels, {}, &Label::is_faint);
  std::vector<Eigen::AlignedBox2f> taken;
  std::vector<Label> placed;
  for (Label& label : labels) {
    if (placed.size() == kMaxLabels) break;
    const auto letters =
        std::ranges::count_if(label.text, [](char byte) { return (byte & 0xC0) != 0x80; });
    const Eigen::Vector2f size(0.56F * static_cast<float>(letters) + 0.4F, 1.15F);
    const float clearance = label.is_faint ? 0.4F : 1.3F;
    for (const float rows_down :
         {-clearance - 1.2F, clearance, -clearance - 2.4F, clearance + 1.2F}) {
      const Eigen::Vector2f corner =
          label.at + letter_px * Eigen::Vector2f(-size.x() / 2, rows_down);
      const Eigen::AlignedBox2f box(corner, corner + letter_px * size);
      if (std::ranges::any_of(taken, [&](const auto& other) { return other.intersects(box); })) {
        continue;
      }
      taken.push_back(box);
      label.at = corner;
      placed.push_back(std::move(label));
      break;
    }
  }
  labels = std::move(placed);
}

}  // namespace skopos::runner
