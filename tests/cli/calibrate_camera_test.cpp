#include <gmock/gmock.h>

#include <sstream>

#include "cli/program.hpp"
#include "skopos/core/detail/camera_file.hpp"
#include "skopos/core/detail/image_codecs.hpp"
#include "support/matchers.hpp"

namespace skopos::test {
namespace {

using testing::HasSubstr;

const Intrinsics kCamera = {640, 480, 529.2, 525.6, 328.9, 247.5, {0.15, -0.3, 0.002, -0.001}};

// The page as a printer makes it from the SVG, at two dots a millimetre. 1 is black.
Image<std::uint8_t> Print(const std::string& svg) {
  Image<std::uint8_t> page(420, 594);
  std::istringstream lines(svg);
  for (std::string line; std::getline(lines, line);) {
    if (!line.starts_with("<path")) continue;
    std::ranges::replace_if(
        line, [](char letter) { return letter != '.' && std::isdigit(letter) == 0; }, ' ');
    std::istringstream numbers(line);
    double left = 0;
    double top = 0;
    double cell = 0;
    numbers >> left >> top >> cell;
    for (int column = 0, row = 0, unit = 0; numbers >> column >> row >> unit >> unit >> unit;) {
      const int side = static_cast<int>(2 * cell);
      for (int i = 0; i < side * side; ++i) {
        page(static_cast<int>(2 * left) + column * side + i % side,
             static_cast<int>(2 * top) + row * side + i / side) = 1;
      }
    }
  }
  return page;
}

// Photographs of it from 0.5 m, in a ring about the middle and tilted by the angle.
void Photograph(const Workplace& place, double tilt_rad, int count) {
  ASSERT_EQ(place.Skopos({"calibrate-camera", "--board", "board.svg"}).status, 0);
  const Image<std::uint8_t> page = Print(ReadFile(place / "board.svg"));
  std::vector<std::vector<Eigen::Vector3d>> rays(kCamera.height + 1);  // Through pixels' corners.
  for (int y = 0; y <= kCamera.height; ++y) {
    for (int x = 0; x <= kCamera.width; ++x)
      rays[y].push_back(kCamera.Unproject({x - 0.5, y - 0.5}));
  }
  std::filesystem::create_directory(place / "photos");
  Random random(1, "noise");
  for (int view = 0; view < count; ++view) {
    const double angle = 2 * std::numbers::pi * view / count;
    const Pose page_from_camera =
        (MakePose({0.15 * std::cos(angle), 0.1 * std::sin(angle), 0.5}) *
         Eigen::AngleAxisd(tilt_rad, Eigen::Vector3d(std::cos(3 * angle), std::sin(3 * angle), 0)) *
         Eigen::AngleAxisd(angle, Eigen::Vector3d::UnitZ()) * MakePose({-0.105, -0.1485, 0}))
            .inverse();
    const auto is_black = [&](int x, int y) {
      const Eigen::Vector3d ray = page_from_camera.linear() * rays[y][x];
      const Eigen::Vector3d eye = page_from_camera.translation();
      const Eigen::Vector3i dot = (2000 * (eye - ray * eye.z() / ray.z())).cast<int>();
      return page.Contains(dot.x(), dot.y()) ? page(dot.x(), dot.y()) : 0;
    };
    ColourImage image(kCamera.width, kCamera.height);
    for (int i = 0; i < std::ssize(image.pixels()); ++i) {
      const int x = i % image.width();
      const int y = i / image.width();
      const int black =
          is_black(x, y) + is_black(x + 1, y) + is_black(x, y + 1) + is_black(x + 1, y + 1);
      const auto level =
          static_cast<std::uint8_t>(std::array{220, 194, 161, 119, 30}[black] + random.Below(7));
      image(x, y) = {level, level, level};
    }
    place.Write("photos/" + std::to_string(10 + view) + ".jpg", detail::EncodeJpeg(image, 95));
  }
}

TEST(CalibrateCamera, FindsTheCameraThatPhotographedItsBoard) {
  const Workplace place;
  Photograph(place, ToRadians(35), 10);
  const Outcome outcome = place.Skopos({"calibrate-camera", "photos"});
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  const Intrinsics found = LoadCameraCalibration(place / "camera.yaml").intrinsics;
  EXPECT_NEAR(found.fx, kCamera.fx, 1.5) << outcome.out;
  EXPECT_NEAR(found.fy, kCamera.fy, 1.5);
  EXPECT_NEAR(found.cx, kCamera.cx, 2);
  EXPECT_NEAR(found.cy, kCamera.cy, 2);
  const Eigen::Vector3d side(0.45, 0.2, 1);
  EXPECT_THAT(found.Project(side), VectorNear(kCamera.Project(side), 2.5));
  EXPECT_THAT(place.Skopos({"calibrate-camera", "photos"}).err, HasSubstr("camera.yaml exists"));
}

TEST(CalibrateCamera, RefusesViewsThatAreAllSquareOn) {
  const Workplace place;
  Photograph(place, 0, 5);
  const Outcome outcome = place.Skopos({"calibrate-camera", "photos"});
  EXPECT_EQ(outcome.status, 2) << outcome.out;
  EXPECT_THAT(outcome.err, HasSubstr("tilt the board"));
}

}  // namespace
}  // namespace skopos::test
