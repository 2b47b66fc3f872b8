#include "skopos/algorithms/maps/distance_field.hpp"
#include "skopos/algorithms/maps/scans.hpp"
#include "support/matchers.hpp"

namespace skopos::algorithms {
namespace {

TEST(DistanceField, IsSignedAndEndsAtItsReach) {
  const std::vector<Wall> walls = {{{0, 0}, {4, 3}, 0.4}};
  const DistanceField field(walls);
  const Eigen::Vector2d middle(2, 1.5);
  const Eigen::Vector2d across(-0.6, 0.8);
  EXPECT_NEAR(field.At(middle + 0.7 * across), 0.5, 1e-6);
  EXPECT_NEAR(field.At(middle - 0.1 * across), -0.1, 1e-6);
  EXPECT_NEAR(field.At({4.4, 3.3}), 0.5, 1e-6);
  EXPECT_EQ(field.At({4, 0}), 1);
  EXPECT_EQ(field.At({-50, NAN}), 1);
}

TEST(DistanceField, RefusesNoWallsAndTooWideOnes) {
  EXPECT_THAT(test::Refusal([] { DistanceField({}, 0.05); }), testing::HasSubstr("no walls"));
  const std::vector<Wall> walls = {{{0, 0}, {5000, 0}}};
  EXPECT_THAT(test::Refusal([&] { DistanceField(walls, 0.05); }),
              testing::HasSubstr("span 5000 m"));
}

TEST(CutScan, FindsAWallAndNotTheFloorHoweverTheCameraIsMounted) {
  const Intrinsics lens{.width = 160, .height = 120, .fx = 130, .fy = 130, .cx = 79.5, .cy = 59.5};
  const Eigen::Vector3d eye(0.1, 0.05, 0.6);
  for (const Eigen::Vector3d& target : {Eigen::Vector3d(2, 0, 0.6), Eigen::Vector3d(2, 0.6, 0)}) {
    const Pose base_from_camera = LookAt(eye, target);
    DepthImage depth(lens.width, lens.height);
    for (int y = 0; y < lens.height; ++y) {
      for (int x = 0; x < lens.width; ++x) {
        const Eigen::Vector3d ray = base_from_camera.linear() * lens.Unproject({x, y});
        const double to_wall = (2 - eye.x()) / ray.x();
        depth(x, y) =
            static_cast<float>(ray.z() < 0 ? std::min(to_wall, -eye.z() / ray.z()) : to_wall);
      }
    }
    const auto points = ScanPoints(CutScan(depth, lens, base_from_camera, {.beams = 40}));
    EXPECT_GE(points.size(), 38);
    for (const Eigen::Vector2d& point : points) EXPECT_NEAR(point.x(), 2, 0.02);
  }
}

}  // namespace
}  // namespace skopos::algorithms
