#include "skopos/algorithms/markers/markers.hpp"

#include <gmock/gmock.h>

#include <cmath>

#include "skopos/core/detail/aruco.hpp"
#include "skopos/core/map.hpp"
#include "support/matchers.hpp"

namespace skopos::algorithms {
namespace {

using testing::HasSubstr;
using testing::IsEmpty;

constexpr Intrinsics kCamera = {240, 180, 525, 525, 119.5, 89.5, {0.25, -0.9, 0.002, -0.001, 1.1}};
constexpr double kSizeM = 0.16;

// Traces nine rays a pixel to a marker in the plane z = 0, on white, and adds noise.
ColourImage Photograph(const detail::MarkerPattern& pattern, const Pose& camera_from_marker,
                       Random& random) {
  const Pose marker_from_camera = camera_from_marker.inverse();
  const auto light_at = [&](const Eigen::Vector2d& pixel) {
    const Eigen::Vector3d eye = marker_from_camera.translation();
    const Eigen::Vector3d ray = marker_from_camera.linear() * kCamera.Unproject(pixel);
    const Eigen::Array2d cell =
        ((eye - ray * (eye.z() / ray.z())).head<2>() / kSizeM).array() * 6 + 3;
    const bool is_white = (cell < 0).any() || (cell >= 6).any() ||
                          pattern[static_cast<int>(cell.y())][static_cast<int>(cell.x())];
    return is_white ? 0.6 : 0.03;
  };
  const Eigen::Vector2d centre = kCamera.Project(camera_from_marker.translation());
  const double radius_px = kCamera.fx * kSizeM / camera_from_marker.translation().z();
  ColourImage image(kCamera.width, kCamera.height);
  for (int y = 0; y < image.height(); ++y) {
    for (int x = 0; x < image.width(); ++x) {
      double light = 0.6;
      if ((Eigen::Vector2d(x, y) - centre).norm() < radius_px) {
        light = 0;
        for (const double dy : {-1 / 3.0, 0.0, 1 / 3.0}) {
          for (const double dx : {-1 / 3.0, 0.0, 1 / 3.0}) light += light_at({x + dx, y + dy}) / 9;
        }
      }
      const auto level =
          static_cast<std::uint8_t>(random.Normal(255 * std::pow(light, 1 / 2.2), 2));
      image(x, y) = {level, level, level};
    }
  }
  return image;
}

TEST(Markers, AreNamedAndPlacedWithinOnePerCentAtAnySlant) {
  Random random(1, "markers");
  for (int trial = 0; trial < 20; ++trial) {
    const int id = random.Below(Marker::kIds);
    const double depth_m = random.Uniform(1.2, 3.5);
    const Eigen::Vector3d centre = Eigen::Vector3d{random.Uniform(-0.1, 0.1), 0.03, 1} * depth_m;
    const Eigen::Quaterniond slant(
        Eigen::AngleAxisd(random.Uniform(-0.8, 0.8), Eigen::Vector3d::UnitY()));
    const Pose pose = MakePose(centre, slant) * MakePlanarPose(0, 0, random.Uniform(-3, 3));

    const auto seen = FindMarkers(Photograph(detail::PatternOfMarker(id), pose, random), kCamera);
    ASSERT_EQ(seen.size(), 1) << trial;
    EXPECT_EQ(seen[0].id, id);
    EXPECT_THAT(Eigen::Vector3d(seen[0].centre_in_camera_sides * kSizeM),
                test::VectorNear(centre, 0.01 * depth_m));
  }
}

TEST(Markers, AreNotSeenInOtherSquaresOrCutByTheImagesEdge) {
  Random random(2, "markers");
  detail::MarkerPattern damaged = detail::PatternOfMarker(7);
  damaged[2][2] = !damaged[2][2];
  EXPECT_THAT(FindMarkers(Photograph(damaged, MakePose({0, 0, 2}), random), kCamera), IsEmpty());
  EXPECT_THAT(FindMarkers(Photograph({}, MakePose({0, 0, 2}), random), kCamera), IsEmpty());
  const ColourImage cut = Photograph(detail::PatternOfMarker(7), MakePose({0.39, 0, 2}), random);
  EXPECT_THAT(FindMarkers(cut, kCamera), IsEmpty());
  EXPECT_THAT(FindMarkers(ColourImage(1, 1), kCamera), IsEmpty());
}

TEST(Markers, HaveOpenCvsPatternsAndNoTwoAreAlike) {
  // As OpenCV 4.6 draws marker 0 of DICT_4X4_250.
  const std::array<std::string_view, 6> drawn = {"######", "#.#..#", "##.#.#",
                                                 "###..#", "###.##", "######"};
  for (int row = 0; row < 6; ++row) {
    for (int column = 0; column < 6; ++column) {
      EXPECT_EQ(detail::PatternOfMarker(0)[row][column], drawn[row][column] == '.');
    }
  }
  for (int id = 0; id < Marker::kIds; ++id) {
    EXPECT_EQ(detail::IdentifyMarker(detail::PatternOfMarker(id)), id);
  }
}

TEST(MarkerSheet, IsInMillimetresOnA4UnlessTheMarkerIsLarger) {
  EXPECT_THAT(MarkerSheet(3, 0.12),
              HasSubstr(R"(width="210mm" height="297mm" viewBox="0 0 210 297")"));
  EXPECT_THAT(MarkerSheet(3, 0.12), HasSubstr("translate(45 88.5) scale(20)"));
  EXPECT_THAT(MarkerSheet(3, 0.3), HasSubstr(R"(width="390mm")"));
}

}  // namespace
}  // namespace skopos::algorithms
