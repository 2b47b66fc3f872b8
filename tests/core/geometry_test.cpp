#include <numbers>

#include "skopos/core/camera.hpp"
#include "skopos/core/symmetry.hpp"
#include "support/matchers.hpp"

namespace skopos {
namespace {

using std::numbers::pi;
using test::PoseNear;
using test::VectorNear;

TEST(RotationVector, SurvivesTheRoundTripAtAnyAngle) {
  Random random(1, "axes");
  for (const double angle : {0.0, 1e-12, 1e-6, 1.0, 3.0, pi - 1e-6}) {
    const Eigen::Vector3d turn = angle * test::RandomPose(random).linear().col(0);
    EXPECT_THAT(VectorFromRotation(RotationFromVector(turn)), VectorNear(turn, 1e-9));
    EXPECT_NEAR(AngleBetween(Pose::Identity(), Pose(RotationFromVector(turn))), angle, 1e-7);
  }
  EXPECT_THAT(Eigen::Vector3d(RotationFromVector({0, 0, pi / 2}) * Eigen::Vector3d::UnitX()),
              VectorNear(Eigen::Vector3d::UnitY(), 1e-12));
}

TEST(Pose, InterpolatesTheShortWayAcrossHalfATurn) {
  EXPECT_THAT(Interpolate(MakePlanarPose(0, 0, 3), MakePlanarPose(2, 4, -3), 0.5),
              PoseNear(MakePlanarPose(1, 2, pi), 1e-12, 1e-7));
  EXPECT_NEAR(WrapAngle(7 * pi / 2), -pi / 2, 1e-12);
}

TEST(LookAt, GivesAnUprightCameraEvenStraightDown) {
  const Pose level = LookAt({0, 0, 1}, {5, 0, 1});
  EXPECT_THAT(Eigen::Vector3d(level.inverse() * Eigen::Vector3d(2, -1, 0)),
              VectorNear(Eigen::Vector3d(1, 1, 2), 1e-12));
  const Pose down = LookAt({0, 0, 1}, {0, 0, 0});
  EXPECT_THAT(Eigen::Vector3d(down.linear().col(2)), VectorNear(-Eigen::Vector3d::UnitZ(), 1e-12));
  EXPECT_NEAR(down.linear().determinant(), 1, 1e-12);
}

TEST(Intrinsics, DistortsAsWorkedOutByHand) {
  // For (0.5, 0): r^2 = 0.25, so x becomes 0.5 (1 + 0.1 r^2) + 3 p2 r^2, and y becomes p1 r^2.
  const Intrinsics camera{640, 480, 500, 400, 320, 240, {0.1, 0, 0.02, 0.04}};
  EXPECT_THAT(camera.Project({1, 0, 2}), VectorNear(Eigen::Vector2d(591.25, 242), 1e-9));
}

TEST(Intrinsics, UnprojectsWhatItProjectsThroughAStrongLens) {
  const Intrinsics camera{640, 480, 517, 516, 318, 255, {0.2624, -0.9531, -0.0054, 0.0026, 1.1633}};
  Random random(1, "pixels");
  for (int trial = 0; trial < 500; ++trial) {
    const Eigen::Vector2d pixel(random.Uniform(0, 640), random.Uniform(0, 480));
    EXPECT_THAT(camera.Project(camera.Unproject(pixel, 2.5)), VectorNear(pixel, 1e-6));
  }
}

TEST(Intrinsics, KeepsTheImagesCornersWhenResized) {
  const Intrinsics camera{640, 480, 525, 520, 310, 250};
  EXPECT_THAT(camera.Resized(160, 120).Project(camera.Unproject({639.5, -0.5})),
              VectorNear(Eigen::Vector2d(159.5, -0.5), 1e-9));
}

TEST(Symmetry, HasAsManyTurnsAsTheShapesGroup) {
  EXPECT_EQ(Symmetry(Shape::OfBox({1, 1, 1})).turns().size(), 24);
  EXPECT_EQ(Symmetry(Shape::OfBox({1, 1, 2})).turns().size(), 8);
  EXPECT_EQ(Symmetry(Shape::OfBox({1, 2, 3})).turns().size(), 4);
  EXPECT_EQ(Symmetry(Shape::OfBox({1, 1, 1}), Symmetry::Kind::kNone).turns().size(), 1);
}

TEST(Symmetry, ForgivesARodsRollAndFlipButNotItsTilt) {
  const Symmetry rod(Shape::OfCylinder(0.02, 0.2));
  Random random(1, "poses");
  for (int trial = 0; trial < 100; ++trial) {
    const Pose truth = test::RandomPose(random);
    Pose same = truth * Eigen::AngleAxisd(random.Uniform(-pi, pi), Eigen::Vector3d::UnitZ());
    if (trial % 2 == 0) same = same * MakePose({0, 0, 0.2}, {0, 1, 0, 0});
    EXPECT_THAT(rod.Nearest(same, truth), PoseNear(truth, 1e-7, 1e-6));
    const Pose tilted = same * Eigen::AngleAxisd(0.3, Eigen::Vector3d::UnitX());
    EXPECT_NEAR(AngleBetween(rod.Nearest(tilted, truth), truth), 0.3, 1e-6);
  }
}

TEST(Random, GivesNormalMomentsAlongAndAcrossGenerators) {
  constexpr int kDraws = 40'000;
  const Random parent(7, "test");
  Eigen::ArrayXd along(kDraws);
  Eigen::ArrayXd across(kDraws);
  Random sequence = parent;
  for (int i = 0; i < kDraws; ++i) {
    along[i] = sequence.Normal();
    across[i] = parent.At(i).Normal();
  }
  for (const Eigen::ArrayXd& draws : {along, across}) {  // Each bound is four standard errors.
    EXPECT_NEAR(draws.mean(), 0, 0.02);
    EXPECT_NEAR(draws.square().mean(), 1, 0.03);
    EXPECT_NEAR(draws.square().square().mean(), 3, 0.2);
    EXPECT_NEAR((draws.head(kDraws - 1) * draws.tail(kDraws - 1)).mean(), 0, 0.02);
  }
  EXPECT_NEAR((along * across).mean(), 0, 0.02);
}

TEST(Random, DependsOnSeedStreamAndIndexButNotOnEarlierDraws) {
  Random used(1, "a");
  used.Bits();
  EXPECT_EQ(used.At(3).Bits(), Random(1, "a").At(3).Bits());
  EXPECT_NE(used.At(3).Bits(), used.At(4).Bits());
  EXPECT_NE(used.At(1).At(2).Bits(), used.At(2).At(1).Bits());
  EXPECT_NE(Random(1, "a").Bits(), Random(2, "a").Bits());
  EXPECT_NE(Random(1, "a").Bits(), Random(1, "b").Bits());
}

}  // namespace
}  // namespace skopos
