#pragma once

#include <libfreenect_registration.h>

#include <optional>
#include <string>

#include "skopos/core/devices.hpp"

namespace skopos::hw {

struct KinectCalibration {
  CameraDevice device;
  std::string source;  // In words, for the report.
};

// From what a Kinect stores. Its constants give the depth camera. Its tables say where each depth
// pixel lands in the colour image, and the colour camera is the one that explains them best; only
// its pose is sought if `colour` is given. Whatever is missing or absurd is a typical unit's.
KinectCalibration CalibrateKinect(const freenect_registration* stored,
                                  const std::optional<Intrinsics>& colour);

}  // namespace skopos::hw
