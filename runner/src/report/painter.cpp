#include "report/painter.hpp"

#include <algorithm>
#include <map>
#include <opencv2/imgproc.hpp>

#include "skopos/core/opencv.hpp"

namespace skopos::runner {
namespace {

constexpr int kFractionBits = 4;
constexpr int kOutlineTriangles = 2000;
constexpr double kCreaseCosine = 0.7;  // Faces that meet at over 45 degrees show their edge.

using Segment = std::array<Eigen::Vector3d, 2>;

// The edges, in the camera's frame, of the silhouette and of the creases that face the camera.
std::vector<Segment> Outline(const Mesh& dense, const Pose& camera_from_mesh) {
  const Mesh mesh = Simplify(dense, kOutlineTriangles);
  const auto vertex = [&](std::uint32_t index) -> Eigen::Vector3d {
    return camera_from_mesh * mesh.vertices[index].cast<double>();
  };
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::vector<Eigen::Vector3d>> visible_normals;
  for (const auto& [a, b, c] : mesh.triangles) {
    const Eigen::Vector3d normal =
        (vertex(b) - vertex(a)).cross(vertex(c) - vertex(a)).normalized();
    if (normal.dot(vertex(a)) >= 0) continue;
    for (const auto& [from, to] : {std::pair(a, b), std::pair(b, c), std::pair(c, a)}) {
      visible_normals[{std::min(from, to), std::max(from, to)}].push_back(normal);
    }
  }
  std::vector<Segment> segments;
  for (const auto& [edge, normals] : visible_normals) {
    if (normals.size() == 1 || normals[0].dot(normals[1]) < kCreaseCosine) {
      segments.push_back({vertex(edge.first), vertex(edge.second)});
    }
  }
  return segments;
}

class Brush {
 public:
  Brush(const Intrinsics* camera, int width_px, ColourImage& image)
      : camera_(camera), width_px_(width_px), canvas_(AsMat(image)) {}

  void Line(const Eigen::Vector3d& from, const Eigen::Vector3d& to, Rgb colour) {
    const std::optional<cv::Point> a = Place(from);
    const std::optional<cv::Point> b = Place(to);
    if (a && b) cv::line(canvas_, *a, *b, Ink(colour), width_px_, cv::LINE_AA, kFractionBits);
  }

  void Dot(const Eigen::Vector3d& at, Rgb colour) {
    if (const std::optional<cv::Point> centre = Place(at)) {
      cv::circle(canvas_, *centre, (width_px_ + 1) << kFractionBits, Ink(colour), cv::FILLED,
                 cv::LINE_AA, kFractionBits);
    }
  }

  void Text(const Drawing::Text& text) {
    const std::optional<cv::Point> at = Place(text.position);
    if (!at) return;
    const cv::Point corner = *at / (1 << kFractionBits) + cv::Point(12, -18);
    for (const auto& [colour, width] : {std::pair(Rgb{20, 20, 20}, 4), std::pair(text.colour, 1)}) {
      cv::putText(canvas_, text.text, corner, cv::FONT_HERSHEY_DUPLEX, 0.65, Ink(colour), width,
                  cv::LINE_AA);
    }
  }

 private:
  static cv::Scalar Ink(Rgb colour) { return cv::Vec3d(colour.r, colour.g, colour.b); }

  std::optional<cv::Point> Place(const Eigen::Vector3d& point) const {
    if (camera_ != nullptr && point.z() < 0.01) return std::nullopt;
    const Eigen::Vector2d pixel = camera_ != nullptr ? camera_->Project(point) : point.head<2>();
    if (!(pixel.norm() < 4 * kMaxImageSide)) return std::nullopt;
    const Eigen::Vector2i fixed = (pixel * (1 << kFractionBits)).cast<int>();
    return cv::Point(fixed.x(), fixed.y());
  }

  const Intrinsics* camera_;  // Null if points are pixels already.
  int width_px_;
  cv::Mat canvas_;
};

}  // namespace

ColourImage ColourDepth(const DepthImage& depth) {
  std::vector<float> readings;
  std::ranges::copy_if(depth.pixels(), std::back_inserter(readings), [](float z) { return z > 0; });
  ColourImage coloured(depth.width(), depth.height());
  if (readings.empty()) return coloured;
  const auto nearness_at =
      [&](std::size_t percent) {  // Inverse depth gives near things more shades.
        const auto nth =
            readings.begin() + static_cast<std::ptrdiff_t>(readings.size() * percent / 100);
        std::ranges::nth_element(readings, nth);
        return 1.0 / *nth;
      };
  const double nearest = nearness_at(1);
  const double farthest = nearness_at(98);
  const double scale = 225 / std::max(nearest - farthest, 1e-6);

  cv::Mat levels;
  cv::divide(1, AsMat(depth), levels);
  levels.convertTo(levels, CV_8U, scale, 30 - farthest * scale);
  cv::applyColorMap(levels, levels, cv::COLORMAP_VIRIDIS);
  cv::cvtColor(levels, levels, cv::COLOR_BGR2RGB);
  levels.copyTo(AsMat(coloured), AsMat(depth) > 0);
  return coloured;
}

void Paint(const Drawing& drawing, const std::optional<Intrinsics>& camera, int line_width_px,
           ColourImage& image) {
  const bool is_flat = drawing.space == Drawing::Space::kImage;
  if (drawing.space == Drawing::Space::kWorld || (!is_flat && !camera)) return;
  Brush brush(is_flat ? nullptr : &*camera, line_width_px, image);
  for (const Drawing::Body& body : drawing.bodies) {
    if (!body.mesh) continue;
    for (const auto& [from, to] : Outline(*body.mesh, body.space_from_mesh))
      brush.Line(from, to, body.colour);
  }
  for (const Drawing::Line& line : drawing.lines) {
    for (std::size_t i = 1; i < line.points.size(); ++i)
      brush.Line(line.points[i - 1], line.points[i], line.colour);
  }
  for (const Drawing::Points& points : drawing.points) {
    for (const Eigen::Vector3d& point : points.points) brush.Dot(point, points.colour);
  }
  for (const Drawing::Text& text : drawing.texts) brush.Text(text);
}

}  // namespace skopos::runner
