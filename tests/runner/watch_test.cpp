#include <gmock/gmock.h>
#include <malloc.h>

#include <thread>

#include "paint/lettering.hpp"
#include "skopos/core/error.hpp"
#include "skopos/runner/detail/scene_view.hpp"
#include "skopos/runner/detail/session.hpp"
#include "skopos/runner/detail/strokes.hpp"
#include "support/fake_base.hpp"
#include "support/files.hpp"

namespace skopos::runner {
namespace {

using test::FakeBase;

constexpr std::string_view kRoute = R"(
pipeline: [dead-reckoning, {use: route, path: [{straight: 9000}]}]
expect: {robot.end_error_percent: {max: 5}}
)";

class Watching : public testing::Test {
 protected:
  Session Start(bool is_live) {
    return {LoadScenario({folder_.Write("route.yaml", kRoute)}),
            std::make_unique<FakeBase>(is_live, log_),
            {.out = folder_ / "run", .threads = 1, .report = false, .watch = true}};
  }

  static void Play(Session& session, int samples) {
    for (int i = 0; i < samples; ++i) ASSERT_TRUE(session.Step());
  }

  std::optional<double> speed() const { return log_.last_speed(); }

 private:
  test::TempFolder folder_;
  FakeBase::Log log_;
};

TEST_F(Watching, LaysOdometryOverTheTruthAndJudgesSoFar) {
  Session session = Start(false);
  Play(session, 201);
  const Snapshot snapshot = session.TakeSnapshot();
  EXPECT_EQ(snapshot.charts[0].title, "Robot position error");
  EXPECT_LT((snapshot.charts[0].series[0].points.back() - Eigen::Vector2d(10, 1)).norm(), 1e-6);
  const auto path = std::ranges::find(snapshot.layers, "dead-reckoning", &Layer::group);
  const Eigen::Vector3d end = path->scene_from_space * path->drawing->lines[0].points.back();
  EXPECT_LT((end - Eigen::Vector3d(3, 14, 0)).norm(), 1e-6);
  EXPECT_EQ(snapshot.expectations[0].status, Judgement::Status::kMissed);
  EXPECT_NEAR(*snapshot.expectations[0].value, 100.0 / 11, 1e-3);
}

TEST_F(Watching, TakesNoMoreMemoryForARunTenTimesAsLong) {
  Session session = Start(false);
  const auto heap_after = [&](int samples) {
    Play(session, samples);
    const struct mallinfo2 heap = mallinfo2();
    return heap.uordblks + heap.hblkhd;
  };
  const std::size_t early = heap_after(6'000);
  EXPECT_LT(heap_after(54'000), early + 200'000);  // A pose for each sample would be 7 MB.
}

TEST_F(Watching, APersonHasTheBaseUntilTheyHandItBack) {
  Session session = Start(false);
  Play(session, 50);
  const std::optional<double> route_speed = speed();
  ASSERT_GT(route_speed, 0);
  session.Steer({.drives = {{"robot", {-0.1, 0}}}});
  Play(session, 2);
  EXPECT_EQ(speed(), -0.1);
  session.Steer({.halted = true, .drives = {{"robot", {-0.1, 0}}}});
  Play(session, 2);
  EXPECT_EQ(speed(), 0);
  session.Steer({});
  Play(session, 1);
  EXPECT_EQ(speed(), route_speed);
  EXPECT_TRUE(session.Finish().provenance.contains("steered"));
}

TEST_F(Watching, ALiveBaseObeysAtOnceAndStopsWhenTheWindowFallsSilent) {
  Session session = Start(true);
  session.Steer({.drives = {{"robot", {0.2, 0}}}});
  EXPECT_EQ(speed(), 0.2);
  std::this_thread::sleep_for(std::chrono::milliseconds(600));
  Play(session, 1);
  EXPECT_EQ(speed(), 0);
}

TEST_F(Watching, AnOptionActsAtOnceAndABadOneNotAtAll) {
  Session session = Start(false);
  session.Set("pipeline.route.speed", Setting::Number(0.11));
  EXPECT_THROW(session.Set("pipeline.route.speed", Setting::Number(-1)), InputError);
  EXPECT_THROW(session.Set("pipeline.route.sped", Setting::Number(0.2)), InputError);
  EXPECT_THROW(session.Set("world.light.from", Setting::Number(1)), InputError);
  Play(session, 50);
  EXPECT_NEAR(*speed(), 0.11, 1e-9);
}

constexpr Intrinsics kCamera = {200, 100, 100, 100, 99.5, 49.5};

Layer LayerOf(Drawing drawing) {
  return {.drawing = std::make_shared<const Drawing>(std::move(drawing))};
}

TEST(Projector, OutlinesTheNearFaceOfABoxAndCutsALineBehindTheCamera) {
  const auto box = std::make_shared<const Mesh>(MakeBox({0.4, 0.4, 0.4}));
  const CameraView view = {.frame = {.intrinsics = kCamera}};
  Projector projector;
  const Strokes outline = projector.OverFrame(
      std::array{LayerOf({.bodies = {{box, MakePose({0, 0, 1.2})}}})}, view, true, 2);
  float length_px = 0;
  for (const Strokes::Run& line : outline.lines) {
    for (std::size_t i = 1; i < line.points.size(); ++i) {
      length_px += (line.points[i] - line.points[i - 1]).norm();
      EXPECT_NEAR(std::abs(line.points[i].x() - 200), 40, 1e-3);
    }
  }
  EXPECT_NEAR(length_px, 4 * 80, 1e-2);

  const Strokes cut = projector.OverFrame(
      std::array{LayerOf({.lines = {{{{0.5, 0, 1}, {0.5, 0, -1}, {NAN, 0, 1}}}}})}, view, true, 1);
  ASSERT_EQ(cut.lines.size(), 1);
  EXPECT_NEAR(cut.lines[0].points.front().x(), 150, 1e-3);
  EXPECT_GT(cut.lines[0].points.back().x(), 200);
}

TEST(ScenePainter, PutsAReadingWhereTheEyeWouldSeeIt) {
  constexpr Rgb kRed = {255, 0, 0};
  auto depth = std::make_shared<DepthImage>(200, 100);
  (*depth)(120, 50) = 2;
  const CameraView view = {.frame = {.colour = std::make_shared<ColourImage>(200, 100, kRed),
                                     .depth = depth,
                                     .intrinsics = kCamera},
                           .scene_from_camera = LookAt({0, 0, 0}, {0, 1, 0})};
  const Orbit orbit = {.target = {0.41, 2, -0.01}, .heading_rad = 2};
  const ColourImage image = ScenePainter().Paint({}, {&view, 1}, orbit, Orbit::Lens(101, 101));
  EXPECT_EQ(image(50, 50), kRed);
  EXPECT_LT(std::ranges::count(image.pixels(), kRed), 10);
}

TEST(Lettering, HasLettersOfItsOwnForGreekAndSpanish) {
  const auto lettered = [](std::string_view text) {
    ColourImage image(30, 30);
    Letter(text, {2, 2}, 24, {255, 255, 255}, image);
    return image;
  };
  const ColourImage unknown = lettered("漢");
  for (const char* letter : {"λ", "ώ", "ñ", "¿"}) EXPECT_NE(lettered(letter), unknown) << letter;
  EXPECT_NE(lettered("ñ"), lettered("n"));
}

}  // namespace
}  // namespace skopos::runner
