#pragma once

#include <memory>
#include <optional>

#include "skopos/core/drivers.hpp"
#include "skopos/hw/detail/options.hpp"

namespace skopos::hw {

// A Kinect v1, giving raw depth codes and colour. `colour` is a user's calibration, if any.
std::unique_ptr<CameraDriver> OpenKinect(const CameraOptions& options,
                                         const std::optional<Intrinsics>& colour,
                                         const DriverSetup& setup);

}  // namespace skopos::hw
