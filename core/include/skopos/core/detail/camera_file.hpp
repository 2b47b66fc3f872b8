#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "skopos/core/camera.hpp"

// The camera_info YAML of ROS's calibration tools, with one key of our own. OpenCV's YAML,
// JSON and XML files, and dumps of ROS's message, are read too.
namespace skopos::detail {

struct CameraCalibration {
  Intrinsics intrinsics;
  std::optional<double> depth_units_per_metre;  // Of 16-bit depth images.
};

// Throws InputError, naming file, line and key. Keys that do not bear on raw images are ignored.
CameraCalibration LoadCameraCalibration(const std::filesystem::path& file);

std::string FormatCameraCalibration(const CameraCalibration& calibration, std::string_view name);

// From what every source states: the image size, K row by row, and ROS's lens model. Throws
// InputError, starting with `where`, for numbers that no camera has and for a model that we lack.
Intrinsics MakeIntrinsics(double width, double height, std::span<const double> matrix,
                          std::string_view lens_model, std::span<const double> distortion,
                          std::string_view where);

}  // namespace skopos::detail

namespace skopos {
using detail::CameraCalibration;
using detail::LoadCameraCalibration;
}  // namespace skopos
