#include <Eigen/Geometry>
#include <algorithm>
#include <cmath>
#include <opencv2/imgproc.hpp>
#include <optional>

#include "skopos/algorithms/markers/markers.hpp"
#include "skopos/core/detail/aruco.hpp"
#include "skopos/core/opencv.hpp"
#include "skopos/core/trace.hpp"

namespace skopos::algorithms {
namespace {

using detail::kMarkerCells;
using Eigen::Vector2d;
using Eigen::Vector3d;
using Quad = std::array<Vector2d, 4>;  // Clockwise on the screen.

constexpr int kWindowPx = 31;           // A pixel is dark if it is darker than the mean over this.
constexpr double kOutlineSlack = 0.04;  // Of the perimeter.
constexpr double kGamma = 2.2;
constexpr int kMaxCrossings = 16;  // On one side.

// An image that is read between its pixels.
class Grey {
 public:
  explicit Grey(const ColourImage& image) {
    cv::cvtColor(AsMat(image), levels_, cv::COLOR_RGB2GRAY);
    for (int level = 0; level < 256; ++level) light_[level] = std::pow(level / 255.0, kGamma);
  }

  const cv::Mat& levels() const { return levels_; }

  // In proportion to the light, so that a blurred edge is half way up where it really is.
  double LightAt(const Vector2d& pixel) const {
    const double x = std::clamp(pixel.x(), 0.0, levels_.cols - 1.001);
    const double y = std::clamp(pixel.y(), 0.0, levels_.rows - 1.001);
    const auto along_row = [&](int row) {
      const std::uint8_t* left = levels_.ptr(row) + static_cast<int>(x);
      return std::lerp(light_[left[0]], light_[left[1]], x - std::floor(x));
    };
    const int row = static_cast<int>(y);
    return std::lerp(along_row(row), along_row(row + 1), y - row);
  }

  double LevelAt(const Vector2d& pixel) const { return 255 * std::pow(LightAt(pixel), 1 / kGamma); }

 private:
  cv::Mat levels_;
  std::array<double, 256> light_{};
};

double ShortestSide(const Quad& quad) {
  double shortest = (quad[3] - quad[0]).norm();
  for (int i = 0; i < 3; ++i) shortest = std::min(shortest, (quad[i + 1] - quad[i]).norm());
  return shortest;
}

std::vector<Quad> FindDarkQuads(const Grey& grey, const MarkerOptions& options) {
  cv::Mat dark;
  cv::adaptiveThreshold(grey.levels(), dark, 1, cv::ADAPTIVE_THRESH_MEAN_C, cv::THRESH_BINARY_INV,
                        kWindowPx, options.min_contrast / 3.0);
  std::vector<std::vector<cv::Point>> outlines;
  cv::findContours(dark, outlines, cv::RETR_LIST, cv::CHAIN_APPROX_NONE);

  const cv::Rect inside(2, 2, dark.cols - 4, dark.rows - 4);
  std::vector<Quad> quads;
  std::vector<cv::Point> corners;
  for (const std::vector<cv::Point>& outline : outlines) {
    const auto perimeter_px = static_cast<double>(outline.size());
    if (perimeter_px < 2 * options.min_side_px) continue;
    cv::approxPolyDP(outline, corners, kOutlineSlack * perimeter_px, /*closed=*/true);
    // The outline of a dark patch runs counter-clockwise, and that of a hole in one clockwise.
    if (corners.size() != 4 || !cv::isContourConvex(corners) ||
        cv::contourArea(corners, /*oriented=*/true) > 0 ||
        !std::ranges::all_of(corners, [&](cv::Point at) { return inside.contains(at); })) {
      continue;
    }
    Quad quad;
    for (int i = 0; i < 4; ++i) quad[3 - i] = Vector2d(corners[i].x, corners[i].y);
    if (ShortestSide(quad) >= options.min_side_px) quads.push_back(quad);
  }
  return quads;
}

// Where it turns from dark to light along `outward`: the centroid of the rise.
std::optional<Vector2d> FindEdge(const Grey& grey, const Vector2d& near, const Vector2d& outward,
                                 double reach_px) {
  constexpr int kSteps = 8;
  const double step_px = 2 * reach_px / kSteps;
  double last = grey.LightAt(near - outward * reach_px);
  double rise = 0;
  double moment = 0;
  for (int i = 1; i <= kSteps; ++i) {
    const double offset_px = i * step_px - reach_px;
    const double light = grey.LightAt(near + outward * offset_px);
    const double gain = std::max(light - last, 0.0);
    rise += gain;
    moment += gain * (offset_px - step_px / 2);
    last = light;
  }
  if (rise <= 0) return std::nullopt;
  return near + outward * (moment / rise);
}

// The line through one side, in the plane z = 1, where the lens no longer bends it.
std::optional<Vector3d> FitSide(const Grey& grey, const Intrinsics& intrinsics,
                                const Vector2d& from, const Vector2d& to, double reach_px) {
  const Vector2d outward = -(to - from).unitOrthogonal();
  const int count = std::clamp(static_cast<int>((to - from).norm() / 2), 4, kMaxCrossings);
  Eigen::Matrix3d moments = Eigen::Matrix3d::Zero();
  for (int i = 0; i < count; ++i) {
    const double share = std::lerp(0.15, 0.85, i / (count - 1.0));  // Clear of the corners.
    const auto edge = FindEdge(grey, from + share * (to - from), outward, reach_px);
    if (!edge) return std::nullopt;
    const Vector3d point = intrinsics.Unproject(*edge);
    moments += point * point.transpose();
  }
  const Vector2d mean = moments.col(2).head<2>() / count;
  const Eigen::Matrix2d scatter = moments.topLeftCorner<2, 2>() / count - mean * mean.transpose();
  const double angle = std::atan2(2 * scatter(0, 1), scatter(0, 0) - scatter(1, 1)) / 2;
  const Vector2d normal(-std::sin(angle), std::cos(angle));
  return Vector3d(normal.x(), normal.y(), -normal.dot(mean));
}

// Moves the corners to where the fitted sides cross.
std::optional<Quad> Refine(const Grey& grey, const Intrinsics& intrinsics, const Quad& quad) {
  const double cell_px = ShortestSide(quad) / kMarkerCells;
  const double reach_px = std::clamp(0.6 * cell_px, 1.5, 5.0);
  std::array<Vector3d, 4> sides;
  for (int i = 0; i < 4; ++i) {
    const auto side = FitSide(grey, intrinsics, quad[i], quad[(i + 1) % 4], reach_px);
    if (!side) return std::nullopt;
    sides[i] = *side;
  }
  Quad refined;
  for (int i = 0; i < 4; ++i) {
    const Vector3d crossing = sides[(i + 3) % 4].cross(sides[i]);
    refined[i] = intrinsics.Project(crossing / crossing.z());
    if (!refined[i].allFinite() || (refined[i] - quad[i]).norm() > 3 * reach_px)
      return std::nullopt;
  }
  return refined;
}

// Takes (u, v, 1) to a ray, where the marker spans -1/2 to 1/2 in u and v.
Eigen::Matrix3d RayFromMarker(const Quad& quad, const Intrinsics& intrinsics) {
  std::array<Vector3d, 4> rays;
  for (int i = 0; i < 4; ++i) rays[i] = intrinsics.Unproject(quad[i]);
  // Scales the rays so that their ends make a parallelogram: r0 + r2 = r1 + r3.
  Eigen::Matrix3d others;
  others << rays[1], -rays[2], rays[3];
  const Vector3d scales = others.inverse() * rays[0];
  Eigen::Matrix3d homography;
  homography << scales[0] * rays[1] - rays[0], scales[2] * rays[3] - rays[0],
      (rays[0] + scales[1] * rays[2]) / 2;
  return homography;
}

std::optional<int> Decode(const Grey& grey, const Intrinsics& intrinsics,
                          const Eigen::Matrix3d& ray_from_marker, int min_contrast) {
  Eigen::Matrix<double, kMarkerCells, kMarkerCells> levels;
  for (int row = 0; row < kMarkerCells; ++row) {
    for (int column = 0; column < kMarkerCells; ++column) {
      const Vector2d cell = (Eigen::Array2d(column, row) + 0.5) / kMarkerCells - 0.5;
      const Vector2d pixel = intrinsics.Project(ray_from_marker * cell.homogeneous());
      if (!pixel.allFinite()) return std::nullopt;
      levels(row, column) = grey.LevelAt(pixel);
    }
  }
  if (levels.maxCoeff() - levels.minCoeff() < min_contrast) return std::nullopt;
  const double middle = (levels.maxCoeff() + levels.minCoeff()) / 2;
  detail::MarkerPattern pattern{};
  for (int row = 0; row < kMarkerCells; ++row) {
    for (int column = 0; column < kMarkerCells; ++column) {
      pattern[row][column] = levels(row, column) > middle;
    }
  }
  return detail::IdentifyMarker(pattern);
}

// However a square is tilted, one direction in it is not foreshortened. So its greatest stretch
// across the line of sight gives its distance, free of the ambiguity in its orientation (Collins
// and Bartoli 2014).
Vector3d CentreInSides(const Eigen::Matrix3d& ray_from_marker) {
  const Vector3d sight = ray_from_marker.col(2).normalized();
  const Vector3d u = sight.cross(ray_from_marker.col(0));
  const Vector3d v = sight.cross(ray_from_marker.col(1));
  const double mean = (u.squaredNorm() + v.squaredNorm()) / 2;
  const double stretch = std::sqrt(mean + std::hypot(u.squaredNorm() - mean, u.dot(v)));
  return ray_from_marker.col(2) / stretch;
}

}  // namespace

void MarkerOptions::Declare(OptionSet& options) {
  options.Add("min_side_px", min_side_px, "Smaller markers are ignored").Unit("px").Range(8, 1000);
  options.Add("min_contrast", min_contrast, "Between a marker's black and white, in grey levels")
      .Range(3, 255);
}

std::vector<SeenMarker> FindMarkers(const ColourImage& image, const Intrinsics& intrinsics,
                                    const MarkerOptions& options) {
  SKOPOS_ZONE("find markers");
  if (std::min(image.width(), image.height()) < kMarkerCells) return {};
  const Grey grey(image);
  std::vector<SeenMarker> markers;
  for (const Quad& outline : FindDarkQuads(grey, options)) {
    std::optional<Quad> quad = Refine(grey, intrinsics, outline);
    if (quad) quad = Refine(grey, intrinsics, *quad);  // Now with the edge in the middle of reach.
    if (!quad) continue;
    const Eigen::Matrix3d ray_from_marker = RayFromMarker(*quad, intrinsics);
    if (const auto id = Decode(grey, intrinsics, ray_from_marker, options.min_contrast)) {
      markers.push_back({*id, *quad, CentreInSides(ray_from_marker)});
    }
  }
  return markers;
}

}  // namespace skopos::algorithms
