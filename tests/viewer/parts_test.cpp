#include <gmock/gmock.h>

#include "play/player.hpp"
#include "pointing/colour_pick.hpp"
#include "pointing/pose_handle.hpp"
#include "support/fake_base.hpp"
#include "viewer/desk.hpp"

namespace skopos::viewer {
namespace {

TEST(Player, PausingALiveRunStopsTheBaseUntilItGoesOn) {
  const test::TempFolder folder;
  test::FakeBase::Log log;
  Player player(
      {.scenario = {folder.Write(
           "far.yaml", "pipeline: [dead-reckoning, {use: route, path: [{straight: 9000}]}]")},
       .session = {.out = folder / "run", .threads = 1, .report = false},
       .open_rig = [&](const runner::Scenario& /*scenario*/) {
         return std::make_unique<test::FakeBase>(true, log);
       }});
  test::Await("the route to start", [&] { return log.last_speed() > 0; });
  player.SetPaused(true);
  EXPECT_EQ(log.last_speed(), 0);
  player.SetPaused(false);
  test::Await("it to go on", [&] { return log.last_speed() > 0; });
  EXPECT_TRUE(player.Close().record);
  EXPECT_EQ(log.last_speed(), 0);
}

TEST(LearnColour, TakesARedThatStraddlesZeroAndNotItsSurroundings) {
  auto image = std::make_shared<ColourImage>(120, 90, Rgb{200, 130, 60});
  for (int y = 40; y < 50; ++y) {
    for (int x = 55; x < 65; ++x) (*image)(x, y) = x < 60 ? Rgb{200, 30, 45} : Rgb{200, 45, 30};
  }
  const HsvRange range = LearnColour({.colour = image}, 60, 45);
  EXPECT_GT(range.hue_deg[0], range.hue_deg[1]);
  EXPECT_TRUE(Holds(range, {200, 30, 45}));
  EXPECT_TRUE(Holds(range, {120, 27, 18}));  // In shade.
  EXPECT_FALSE(Holds(range, {200, 130, 60}));
  EXPECT_FALSE(Holds(range, {200, 190, 190}));
}

TEST(LearnColour, TakesWhiteByItsBrightness) {
  const HsvRange range =
      LearnColour({.colour = std::make_shared<ColourImage>(8, 8, Rgb{230, 228, 226})}, 0, 7);
  EXPECT_TRUE(Holds(range, {220, 225, 230}));
  EXPECT_FALSE(Holds(range, {120, 120, 120}));
  EXPECT_FALSE(Holds(range, {230, 200, 30}));
}

TEST(PoseHandle, LandsOnTheReadingsAndTurnsAboutItsCentre) {
  const Frame wall = {.depth = std::make_shared<DepthImage>(80, 60, 1.F),
                      .intrinsics = Intrinsics{80, 60, 70, 70, 39.5, 29.5}};
  PoseHandle box(std::make_shared<Mesh>(MakeBox({0.2, 0.2, 0.2})), MakePose({0, 0, 0.5}));
  EXPECT_EQ(box.Measure(wall)->share, 0);
  box.Land(wall);
  EXPECT_NEAR(box.centre().z(), 1.1, 1e-4);
  EXPECT_EQ(box.Measure(wall)->share, 1);

  PoseHandle rod(std::make_shared<Mesh>(MakeCylinder(0.02, 0.2)), MakePose({0, 0, 0.5}));
  rod.Turn({ToRadians(90), 0, 0});
  EXPECT_LT((rod.camera_from_part().translation() - Eigen::Vector3d(0, 0.1, 0.6)).norm(), 1e-6);
}

}  // namespace
}  // namespace skopos::viewer
