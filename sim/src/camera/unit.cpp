#include "camera/unit.hpp"

namespace skopos::sim {
namespace {

void Disturb(Intrinsics& camera, const CalibrationError& error, Random random) {
  const double zoom = random.Normal(1, error.focal_share);
  camera.fx *= zoom;
  camera.fy *= zoom;
  camera.cx += random.Normal(0, error.centre_px);
  camera.cy += random.Normal(0, error.centre_px);
}

Eigen::Vector3d NormalVector(Random random, double sigma) {
  return Eigen::Vector3d{random.Normal(), random.Normal(), random.Normal()} * sigma;
}

}  // namespace

CameraDevice Calibration(const CameraOptions& options) {
  const DepthOptions& depth = options.depth;
  CameraDevice device = {
      .rate_hz = depth.rate_hz, .intrinsics = options.colour.intrinsics, .codes = depth.code_model};
  if (!depth.registered) {
    device.depth_viewpoint = {depth.intrinsics, MakePose({-depth.colour_offset_m, 0, 0})};
  }
  return device;
}

CameraDevice DrawUnit(const CameraOptions& options, Random random) {
  const CalibrationError& error = options.calibration_error;
  CameraDevice unit = Calibration(options);
  Disturb(*unit.intrinsics, error, random.Stream("colour"));
  unit.codes.offset += random.Normal(0, error.offset_codes);
  if (unit.depth_viewpoint) {
    Disturb(unit.depth_viewpoint->intrinsics, error, random.Stream("depth"));
    unit.depth_viewpoint->colour_from_depth
        .translate(NormalVector(random.Stream("shift"), error.shift_m))
        .rotate(RotationFromVector(NormalVector(random.Stream("turn"), ToRadians(error.turn_deg))));
  }
  return unit;
}

}  // namespace skopos::sim
