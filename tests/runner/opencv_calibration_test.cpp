#include <gmock/gmock.h>

#include <opencv2/core.hpp>

#include "skopos/core/detail/camera_file.hpp"
#include "support/files.hpp"
#include "support/matchers.hpp"

namespace skopos::test {
namespace {

const Intrinsics kCamera = {640, 480, 529.25, 525, 328.5, 247.75, {0.125, -0.25, 0.5, 0, 1}};
const cv::Mat kMatrix = (cv::Mat_<double>(3, 3) << 529.25, 0, 328.5, 0, 525, 247.75, 0, 0, 1);
const cv::Mat kLens = (cv::Mat_<double>(5, 1) << 0.125, -0.25, 0.5, 0, 1);

// OpenCV itself writes the files, with the keys of its calibration sample and its interactive tool.
TEST(CameraFiles, ThoseOfOpenCvAreRead) {
  const TempFolder folder;
  for (const char* name : {"camera.yml", "camera.xml", "camera.json"}) {
    cv::FileStorage sample(folder / name, cv::FileStorage::WRITE);
    sample << "calibration_time" << "Mon 1 Jan <noon>" << "image_width" << 640 << "image_height"
           << 480 << "fisheye_model" << 0 << "camera_matrix" << kMatrix << "distortion_coefficients"
           << kLens << "per_view_reprojection_errors" << kLens;
    sample.release();
    EXPECT_EQ(LoadCameraCalibration(folder / name).intrinsics, kCamera) << name;

    cv::FileStorage tool(folder / name, cv::FileStorage::WRITE);
    tool << "cameraResolution" << cv::Size(640, 480) << "cameraMatrix" << kMatrix << "dist_coeffs"
         << kLens;
    tool.release();
    EXPECT_EQ(LoadCameraCalibration(folder / name).intrinsics, kCamera) << name;

    cv::FileStorage fisheye(folder / name, cv::FileStorage::WRITE);
    fisheye << "image_width" << 640 << "image_height" << 480 << "fisheye_model" << 1
            << "camera_matrix" << kMatrix;
    fisheye.release();
    EXPECT_THAT(Refusal([&] { LoadCameraCalibration(folder / name); }),
                testing::HasSubstr("fisheye"));
  }
}

TEST(CameraFiles, ADumpOfRosCameraInfoIsRead) {
  const TempFolder folder;
  const auto file = folder.Write("info.txt", R"(header:
  frame_id: camera_rgb_optical_frame
height: 480
width: 640
distortion_model: plumb_bob
d: [0.125, -0.25, 0.5, 0.0, 1.0]
k: [529.25, 0.0, 328.5, 0.0, 525.0, 247.75, 0.0, 0.0, 1.0]
roi:
  height: 0
  width: 0
---
)");
  EXPECT_EQ(LoadCameraCalibration(file).intrinsics, kCamera);
}

}  // namespace
}  // namespace skopos::test
