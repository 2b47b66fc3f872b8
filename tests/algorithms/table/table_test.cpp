#include <gmock/gmock.h>

#include "algorithms/parts/ray_cast.hpp"
#include "support/matchers.hpp"

namespace skopos::algorithms {
namespace {

using test::Body;
using test::CastRays;

TEST(FindTable, FindsThePlaneAmongParts) {
  const Frame frame = CastRays({{{.shape = Shape::OfBox({0.1, 0.05, 0.08})}, test::TableFrame()}});
  const std::optional<Table> table = FindTable({}, *frame.depth, *frame.intrinsics);
  ASSERT_TRUE(table);
  EXPECT_THAT(table->up, test::VectorNear(test::TiltedTable().up, 0.002));
  EXPECT_NEAR(table->camera_height_m, 0.5, 0.001);
}

TEST(FindTable, IsNotTiltedByAWallThatMeetsIt) {
  const Body wall{{.shape = Shape::OfBox({2, 0.02, 1})},
                  test::TableFrame() * MakePose({0, 0.11, 0})};
  const Frame frame = CastRays({wall});
  EXPECT_THAT(FindTable({}, *frame.depth, *frame.intrinsics)->up,
              test::VectorNear(test::TiltedTable().up, 0.02));
}

TEST(FindTable, CopesWithACameraThatLooksStraightDownOrSeesNothing) {
  const std::optional<Table> below = FindTable({}, DepthImage(240, 180, 0.8F), test::kSmallCamera);
  ASSERT_TRUE(below);
  EXPECT_NEAR(below->HeightOf({0.1, 0.2, 0.7}), 0.1, 1e-6);
  EXPECT_FALSE(FindTable({}, DepthImage(240, 180), test::kSmallCamera));
}

}  // namespace
}  // namespace skopos::algorithms
