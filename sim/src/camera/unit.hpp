#pragma once

#include "camera/camera_options.hpp"
#include "skopos/core/devices.hpp"
#include "skopos/core/random.hpp"

namespace skopos::sim {

// The calibration that the algorithms are told.
CameraDevice Calibration(const CameraOptions& options);

// One unit as it really is: that calibration, and errors drawn for it.
CameraDevice DrawUnit(const CameraOptions& options, Random random);

}  // namespace skopos::sim
