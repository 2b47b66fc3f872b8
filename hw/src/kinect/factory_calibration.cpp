#include "kinect/factory_calibration.hpp"

#include <cmath>

#include "skopos/core/detail/kinect_images.hpp"
#include "skopos/core/detail/least_squares.hpp"

namespace skopos::hw {
namespace {

constexpr int kStridePx = 23;
constexpr double kSubpixels = 256;
constexpr std::size_t kMinMatches = 200;
constexpr double kMaxErrorPx = 3;
constexpr double kWorthALensPx = 0.2;

struct Match {
  Eigen::Vector3d point_in_depth;
  Eigen::Vector2d colour_px;
};

bool IsSane(const freenect_registration& stored) {
  const auto within = [](double value, double low, double high) {
    return value >= low && value <= high;
  };
  const freenect_zero_plane_info& plane = stored.zero_plane_info;
  return within(plane.dcmos_emitter_dist, 0.1, 100) && within(plane.reference_distance, 50, 300) &&
         within(plane.reference_pixel_size, 0.01, 1) && within(stored.const_shift, -1000, 1000);
}

// libfreenect rounds a column down, so a pixel's centre is at a half. Rows are rounded already.
std::vector<Match> SampleTables(const freenect_registration& stored, const Intrinsics& depth) {
  std::vector<Match> matches;
  if (stored.registration_table == nullptr || stored.depth_to_rgb_shift == nullptr) return matches;
  for (int y = 0; y < depth.height; y += kStridePx) {
    for (int x = 0; x < depth.width; x += kStridePx) {
      const auto& [column, row] = stored.registration_table[y * depth.width + x];
      if (column >= depth.width * kSubpixels) continue;
      for (const int depth_mm : {700, 3000}) {
        matches.push_back({depth.Unproject({x, y}, depth_mm / 1000.0),
                           {(column + stored.depth_to_rgb_shift[depth_mm]) / kSubpixels - 0.5,
                            row - stored.reg_pad_info.start_lines}});
      }
    }
  }
  return matches;
}

// The parameters are a turn and a shift along x, then perhaps fx, fy, cx and cy, then k1 and k2.
void Apply(const Eigen::VectorXd& parameters, CameraDevice& device) {
  Pose& pose = device.depth_viewpoint->colour_from_depth;
  pose.linear() = RotationFromVector(parameters.head<3>());
  pose.translation().x() = parameters[3];
  Intrinsics& colour = *device.intrinsics;
  const std::array members = {
      &colour.fx,           &colour.fy, &colour.cx, &colour.cy, colour.distortion.data(),
      &colour.distortion[1]};
  for (Eigen::Index i = 4; i < parameters.size(); ++i) *members[i - 4] = parameters[i];
}

// Returns the distance that is left, in pixels RMS.
double Fit(const std::vector<Match>& matches, int parameters, CameraDevice& device) {
  const Intrinsics& colour = *device.intrinsics;
  Eigen::VectorXd start(10);
  start << 0, 0, 0, -0.025, colour.fx, colour.fy, colour.cx, colour.cy, 0, 0;
  const auto residuals = [&](const Eigen::VectorXd& tried) {
    Apply(tried, device);
    Eigen::VectorXd errors_px(2 * matches.size());
    for (Eigen::Index i = 0; i < std::ssize(matches); ++i) {
      errors_px.segment<2>(2 * i) =
          colour.Project(device.depth_viewpoint->colour_from_depth * matches[i].point_in_depth) -
          matches[i].colour_px;
    }
    return errors_px;
  };
  const detail::LeastSquaresFit fit = detail::FitLeastSquares(residuals, start.head(parameters));
  Apply(fit.parameters, device);
  return fit.residuals.norm() / std::sqrt(static_cast<double>(matches.size()));
}

}  // namespace

KinectCalibration CalibrateKinect(const freenect_registration* stored,
                                  const std::optional<Intrinsics>& colour) {
  CameraDevice device = detail::TypicalKinect();
  if (colour) device.intrinsics = colour;
  if (stored == nullptr || !IsSane(*stored))
    return {device, "a typical Kinect's: this one gives none"};

  const freenect_zero_plane_info& plane = stored->zero_plane_info;
  device.codes = KinectCodeModel::FromDevice(plane.dcmos_emitter_dist, plane.reference_distance,
                                             plane.reference_pixel_size, stored->const_shift);
  Intrinsics& depth = device.depth_viewpoint->intrinsics;
  depth.fx = depth.fy = plane.reference_distance / (2 * plane.reference_pixel_size);

  const std::vector<Match> matches = SampleTables(*stored, depth);
  if (matches.size() >= kMinMatches) {
    CameraDevice fitted = device;
    double error_px = Fit(matches, colour ? 4 : 8, fitted);
    CameraDevice with_lens = device;
    if (const double left_px = colour ? error_px : Fit(matches, 10, with_lens);
        left_px < error_px - kWorthALensPx) {
      fitted = with_lens;
      error_px = left_px;
    }
    if (error_px < kMaxErrorPx) {
      return {fitted, fmt::format("the Kinect's own, which it fits to {:.1f} px", error_px)};
    }
  }
  return {device, "the Kinect's own for depth, and a typical one's for colour"};
}

}  // namespace skopos::hw
