#include "skopos/algorithms/markers/board.hpp"

#include <Eigen/Cholesky>
#include <cmath>
#include <limits>
#include <set>

#include "skopos/algorithms/markers/markers.hpp"
#include "skopos/core/detail/aruco.hpp"
#include "skopos/core/detail/least_squares.hpp"
#include "skopos/core/error.hpp"
#include "skopos/core/pose.hpp"

namespace skopos::algorithms {
namespace {

using Eigen::Vector2d;
using Eigen::Vector3d;

constexpr int kColumns = 5;
constexpr int kRows = 7;
constexpr int kFirstId = 200;
constexpr double kSideMm = 27;
constexpr double kPitchMm = 37;
constexpr std::size_t kMinMarkers = 12;  // More than any one line of them.

constexpr std::size_t kMinViews = 4;
constexpr int kLensParameters = 8;
constexpr int kCoverageCells = 6;         // Along each side.
constexpr double kMaxSigmaShare = 0.015;  // Of the focal length.
constexpr double kMaxErrorShare = 0.004;

// From the middle of the page, with y down.
Vector2d CentreMm(int id) {
  const int row = (id - kFirstId) / kColumns;
  return kPitchMm *
         Vector2d((id - kFirstId) % kColumns - (kColumns - 1) / 2.0, row - (kRows - 1) / 2.0);
}

Vector3d CentreInBoard(int id) { return {CentreMm(id).x() / 1000, CentreMm(id).y() / 1000, 0}; }

Intrinsics RoughCamera(int width, int height) {
  const double focal_px = 0.85 * std::max(width, height);
  return {width, height, focal_px, focal_px, (width - 1) / 2.0, (height - 1) / 2.0};
}

// camera_from_board as a turn and a shift, from the homography between the board and the rays.
Vector6d GuessPose(const BoardView& view, const Intrinsics& camera) {
  Eigen::MatrixXd rows(2 * view.size(), 8);
  Eigen::VectorXd rays(rows.rows());
  Eigen::Index row = 0;
  for (const auto& [id, pixel] : view) {
    const Vector3d at = CentreInBoard(id);
    const Vector3d ray = camera.Unproject(pixel);
    rows.row(row) << at.x(), at.y(), 1, 0, 0, 0, -ray.x() * at.x(), -ray.x() * at.y();
    rays[row++] = ray.x();
    rows.row(row) << 0, 0, 0, at.x(), at.y(), 1, -ray.y() * at.x(), -ray.y() * at.y();
    rays[row++] = ray.y();
  }
  const Eigen::MatrixXd normal = rows.transpose() * rows;
  const Eigen::VectorXd h = normal.ldlt().solve(Eigen::VectorXd(rows.transpose() * rays));
  const Vector3d x(h[0], h[3], h[6]);
  const Vector3d y(h[1], h[4], h[7]);
  Eigen::Matrix3d rotation;
  rotation.col(0) = x.normalized();
  rotation.col(2) = x.cross(y).normalized();
  rotation.col(1) = rotation.col(2).cross(rotation.col(0));
  Vector6d pose;
  pose << VectorFromRotation(rotation), Vector3d(h[2], h[5], 1) * (2 / (x.norm() + y.norm()));
  return pose;
}

Intrinsics CameraOf(const Eigen::VectorXd& p, int width, int height) {
  return {width, height, p[0], p[1], p[2], p[3], {p[4], p[5], p[6], p[7]}};
}

double CoveredShare(const std::vector<BoardView>& views, int width, int height) {
  std::set<std::pair<int, int>> cells;
  for (const BoardView& view : views) {
    for (const auto& [id, pixel] : view) {
      cells.emplace(static_cast<int>(kCoverageCells * pixel.x() / width),
                    static_cast<int>(kCoverageCells * pixel.y() / height));
    }
  }
  return static_cast<double>(cells.size()) / (kCoverageCells * kCoverageCells);
}

}  // namespace

std::string BoardSheet() {
  std::string markers;
  for (int id = kFirstId; id < kFirstId + kColumns * kRows; ++id) {
    const Vector2d corner = CentreMm(id) + Vector2d(105 - kSideMm / 2, 143 - kSideMm / 2);
    markers += fmt::format("<path transform=\"translate({:g} {:g}) scale({:g})\" d=\"{}\"/>\n",
                           corner.x(), corner.y(), kSideMm / detail::kMarkerCells, MarkerPath(id));
  }
  return fmt::format(
      R"svg(<svg xmlns="http://www.w3.org/2000/svg" width="210mm" height="297mm" viewBox="0 0 210 297">
<style>@page {{ size: A4; margin: 0 }}</style>
<rect width="210" height="297" fill="white"/>
{}<text x="105" y="282" font-family="sans-serif" font-size="4" text-anchor="middle" fill="grey">For skopos calibrate-camera. Glue it to something flat. Any size will do.</text>
</svg>
)svg",
      markers);
}

std::optional<BoardView> FindBoard(const ColourImage& image) {
  BoardView view;
  for (const SeenMarker& marker : FindMarkers(image, RoughCamera(image.width(), image.height()))) {
    if (marker.id < kFirstId || marker.id >= kFirstId + kColumns * kRows) continue;
    const auto diagonal = [&](int from) -> Vector3d {
      return marker.corners_px[from].homogeneous().cross(marker.corners_px[from + 2].homogeneous());
    };
    // With a second board in view, or a mirror, there is no telling which is which.
    if (!view.emplace(marker.id, diagonal(0).cross(diagonal(1)).hnormalized()).second)
      return std::nullopt;
  }
  return view.size() >= kMinMarkers ? std::optional(view) : std::nullopt;
}

double DistancePx(const BoardView& a, const BoardView& b) {
  double sum_px = 0;
  int count = 0;
  for (const auto& [id, pixel] : a) {
    if (!b.contains(id)) continue;
    sum_px += (b.at(id) - pixel).norm();
    ++count;
  }
  return count > 0 ? sum_px / count : std::numeric_limits<double>::infinity();
}

BoardCalibration CalibrateFromBoard(const std::vector<BoardView>& views, int width, int height) {
  if (views.size() < kMinViews) {
    throw InputError(
        fmt::format("the board shows in {} different views, and at least {} are needed; hold it "
                    "near, still and well lit",
                    views.size(), kMinViews));
  }
  const Intrinsics rough = RoughCamera(width, height);
  Eigen::VectorXd start = Eigen::VectorXd::Zero(kLensParameters + 6 * std::ssize(views));
  start.head<4>() << rough.fx, rough.fy, rough.cx, rough.cy;
  Eigen::Index centres = 0;
  for (Eigen::Index i = 0; i < std::ssize(views); ++i) {
    start.segment<6>(kLensParameters + 6 * i) = GuessPose(views[i], rough);
    centres += std::ssize(views[i]);
  }

  const auto residuals = [&](const Eigen::VectorXd& parameters) {
    const Intrinsics camera = CameraOf(parameters, width, height);
    Eigen::VectorXd errors_px(2 * centres);
    Eigen::Index row = 0;
    for (Eigen::Index i = 0; i < std::ssize(views); ++i) {
      const Vector6d pose = parameters.segment<6>(kLensParameters + 6 * i);
      const Eigen::Matrix3d rotation = RotationFromVector(pose.head<3>());
      for (const auto& [id, pixel] : views[i]) {
        errors_px.segment<2>(2 * row++) =
            camera.Project(rotation * CentreInBoard(id) + pose.tail<3>()) - pixel;
      }
    }
    return errors_px;
  };
  const detail::LeastSquaresFit fit = detail::FitLeastSquares(residuals, start);

  const BoardCalibration result{CameraOf(fit.parameters, width, height),
                                fit.residuals.norm() / std::sqrt(static_cast<double>(centres)),
                                std::max(fit.sigmas[0], fit.sigmas[1]),
                                std::max(fit.sigmas[2], fit.sigmas[3]),
                                CoveredShare(views, width, height)};
  if (!(result.error_px < kMaxErrorShare * rough.fx)) {
    throw InputError(
        fmt::format("no camera explains the views to better than {:.1f} px; the board must be "
                    "flat, and held still",
                    result.error_px));
  }
  if (!fit.sigmas.head<4>().allFinite() ||
      fit.sigmas.head<4>().maxCoeff() > kMaxSigmaShare * std::min(rough.fx, result.intrinsics.fx)) {
    throw InputError(
        "the views do not fix the camera; tilt the board by 30 to 45 degrees, each way in turn");
  }
  return result;
}

}  // namespace skopos::algorithms
