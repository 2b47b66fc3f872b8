#include <gmock/gmock.h>
#include <tbb/global_control.h>

#include "algorithms/parts/ray_cast.hpp"
#include "parts/particle_filter.hpp"
#include "skopos/algorithms/stages.hpp"
#include "skopos/core/estimates.hpp"
#include "support/fake_context.hpp"
#include "support/matchers.hpp"

namespace skopos::algorithms {
namespace {

using test::Body;
using test::CastRays;
using test::TableFrame;
using ::testing::HasSubstr;
using Poses = std::vector<std::optional<Pose>>;

const Part kRod{.name = "rod", .shape = Shape::OfCylinder(0.025, 0.12), .colour = Rgb{200, 35, 35}};
const Part kCube{.name = "cube",
                 .shape = Shape::OfBox(Eigen::Vector3d::Constant(0.04)),
                 .colour = Rgb{35, 75, 200}};
const Part kHand{.shape = Shape::OfBox({0.05, 0.1, 0.02}), .colour = Rgb{215, 165, 135}};

Pose Above(const Eigen::Vector3d& position, const Eigen::Vector3d& rotation_rad) {
  return TableFrame() * MakePose(position, Eigen::Quaterniond(RotationFromVector(rotation_rad)));
}

// At 0.2 m/s and about 45 degrees a second.
Pose RodAt(int frame) { return Above({-0.14 + 0.0067 * frame, 0, 0.08}, {0.025 * frame, 1.4, 0}); }

Pose CubePose() { return Above({0.1, -0.1, 0.02}, {0, 0, 0.5}); }

Part Guessed(Part part, const Pose& truth) {
  part.initial_pose = MakePose({0.008, -0.006, 0.008}) * truth *
                      Eigen::AngleAxisd(ToRadians(8), Eigen::Vector3d::UnitX());
  return part;
}

PartCues CuesFor(const Frame& frame, const std::vector<Part>& parts) {
  std::vector<HsvRange> ranges(parts.size());
  std::ranges::transform(parts, ranges.begin(),
                         [](const Part& p) { return *ColourRangeOf({}, p); });
  const std::vector<Blob> blobs = FindBlobs({}, *frame.colour, ranges);
  return {.table = test::TiltedTable(), .blobs = {blobs.begin(), blobs.end()}};
}

void ExpectAt(const std::optional<Pose>& estimate, const Body& truth, double metres = 0.003,
              double degrees = 4) {
  ASSERT_TRUE(estimate);
  EXPECT_THAT(Symmetry(truth.part.shape).Nearest(*estimate, truth.pose),
              test::PoseNear(truth.pose, metres, ToRadians(degrees)));
}

// Tracks the first bodies of each frame as the parts, and returns every frame's poses.
std::vector<Poses> Follow(const Knowledge& knowledge, int frames,
                          const std::function<std::vector<Body>(int)>& bodies_at,
                          const PartTrackerOptions& options = {},
                          const Intrinsics& camera = test::kSmallCamera) {
  PartTracker tracker(options, knowledge, Random(1, "tracker"));
  std::vector<Poses> poses;
  for (int i = 0; i < frames; ++i) {
    const Frame frame = CastRays(bodies_at(i), i, 0.0015, camera);
    poses.push_back(tracker.Track(frame, CuesFor(frame, knowledge.parts)));
  }
  return poses;
}

std::vector<Body> RodAndCube(int frame) { return {{kRod, RodAt(frame)}, {kCube, CubePose()}}; }

TEST(FindTable, FindsThePlaneAmongParts) {
  const Frame frame = CastRays(RodAndCube(0));
  const std::optional<Table> table = FindTable({}, *frame.depth, *frame.intrinsics);
  ASSERT_TRUE(table);
  EXPECT_THAT(table->up, test::VectorNear(test::TiltedTable().up, 0.002));
  EXPECT_NEAR(table->camera_height_m, 0.5, 0.001);
}

TEST(FindTable, IsNotTiltedByAWallThatMeetsIt) {
  const Body wall{{.shape = Shape::OfBox({2, 0.02, 1})}, Above({0, 0.11, 0}, {0, 0, 0})};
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

TEST(FindBlobs, GivesTheLargestRegionAndItsShareAcrossTheWrapOfHue) {
  ColourImage image(120, 80, {200, 200, 200});
  const auto paint = [&](int left, int top, int side, Rgb colour) {
    for (int i = 0; i < side * side; ++i) image(left + i % side, top + i / side) = colour;
  };
  paint(10, 20, 31, {200, 30, 50});  // Hue 353.
  paint(60, 10, 11, {100, 25, 15});  // Hue 7, in shadow.
  paint(100, 60, 3, {200, 35, 35});  // A speck.
  paint(70, 40, 20, *kHand.colour);
  const std::array ranges = {*ColourRangeOf({}, kRod), *ColourRangeOf({}, kCube)};
  const std::vector<Blob> blobs = FindBlobs({}, image, ranges);
  EXPECT_THAT(blobs[0].centre_px, test::VectorNear(Eigen::Vector2d(25, 35), 1e-9));
  EXPECT_NEAR(blobs[0].confidence, 30.0 * 30 / (30 * 30 + 10 * 10), 1e-9);
  EXPECT_EQ(std::ranges::count(blobs[0].mask->pixels(), 255), 31 * 31 + 11 * 11);
  EXPECT_EQ(blobs[1].confidence, 0);
}

TEST(PredictStep, PullsAPartToItsBlobWithTheKnownOvershoot) {
  const PartTrackerOptions::Motion motion{.velocity_factor = 0.3, .colour_gain = 0.5};
  Vector6d velocity = Vector6d::Zero();
  double x = 0;
  for (const double expected : {0.5, 0.9, 1.07, 1.086, 1.0478}) {
    velocity = PredictStep(motion, velocity, {1 - x, 0, 0}, 1);
    x += velocity.x();
    EXPECT_NEAR(x, expected, 1e-12);
  }
}

TEST(PartTracker, FollowsTwoPartsFromRoughGuessesPastAHand) {
  const auto poses =
      Follow({.parts = {Guessed(kRod, RodAt(0)), Guessed(kCube, CubePose())}}, 30, [](int frame) {
        std::vector<Body> bodies = RodAndCube(frame);
        bodies.push_back({kHand, Above({0, -0.05, 0.14}, {0, 0, 0})});
        return bodies;
      });
  for (const int frame : {2, 15, 29}) {
    SCOPED_TRACE(frame);
    ExpectAt(poses[frame][0], RodAndCube(frame)[0]);
    ExpectAt(poses[frame][1], RodAndCube(frame)[1]);
  }
}

TEST(PartTracker, ThePlainFilterAlsoFollowsAPart) {
  const PartTrackerOptions plain{.particles = 500,
                                 .refinement_rounds = 0,
                                 .motion = {.velocity_factor = 0.3, .colour_share = 1},
                                 .pixels = {.colour_match_odds = 1, .colour_miss_odds = 1}};
  const auto poses = Follow({.parts = {Guessed(kRod, RodAt(0))}}, 20, RodAndCube, plain);
  ExpectAt(poses.back()[0], {kRod, RodAt(19)}, 0.006, 6);
}

TEST(PartTracker, StartsFromBlobsThroughADistortingLens) {
  Intrinsics lens = test::kSmallCamera;
  lens.distortion = {-0.9, 0, 0.01, 0.01};  // Moves the cube by some 8 mm.
  const auto poses = Follow({.parts = {kRod, kCube}}, 4, RodAndCube, {}, lens);
  ExpectAt(poses.back()[0], {kRod, RodAt(3)});
  ExpectAt(poses.back()[1], {kCube, CubePose()});
}

TEST(PartTracker, LosesAPartThatVanishesAndFindsItElsewhere) {
  const Body back{kRod, RodAt(25)};
  const auto poses = Follow({.parts = {Guessed(kRod, RodAt(0))}}, 32, [&](int frame) {
    if (frame < 3) return std::vector<Body>{{kRod, RodAt(0)}};
    return frame < 26 ? std::vector<Body>() : std::vector{back};
  });
  EXPECT_FALSE(poses[25][0]);
  ExpectAt(poses[31][0], back);
}

TEST(PartTracker, CarriesAHiddenPartWithTheOneThatItIsJoinedTo) {
  const Pose rod_from_cube = MakePose({0, 0, 0.14});
  const Knowledge knowledge{
      .parts = {Guessed(kRod, RodAt(0)), Guessed(kCube, RodAt(0) * rod_from_cube)},
      .assembly = {
          .connections = {{.parts = {"rod", "cube"}, .first_from_second = rod_from_cube}}}};
  PartTracker tracker({}, knowledge, Random(1, "tracker"));
  Poses poses;
  for (int i = 0; i < 15; ++i) {
    std::vector<Body> bodies = {{kRod, RodAt(i)}, {kCube, RodAt(i) * rod_from_cube}};
    const Part screen{.shape = Shape::OfBox({0.045, 0.06, 0.001})};
    if (i >= 3) bodies.push_back({screen, MakePose(0.7 * bodies[1].pose.translation())});
    const Frame frame = CastRays(bodies, i);
    PartCues cues = CuesFor(frame, knowledge.parts);
    cues.joints = {{{"rod", "cube"}, rod_from_cube, /*connected=*/true, /*score=*/1}};
    poses = tracker.Track(frame, cues);
  }
  ASSERT_TRUE(poses[1]);
  EXPECT_THAT(poses[1]->translation(),
              test::VectorNear((RodAt(14) * rod_from_cube).translation().eval(), 0.01));
}

TEST(PartTracker, GivesTheSameBitsOnAnyNumberOfThreads) {
  const auto last_poses = [](int threads) {
    const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, threads);
    const Poses poses = Follow({.parts = {kRod, kCube}}, 6, RodAndCube).back();
    return std::pair(poses[0].value().matrix(), poses[1].value().matrix());
  };
  EXPECT_EQ(last_poses(1), last_poses(2));
}

class PartStages : public ::testing::Test {
 protected:
  PartStages() { RegisterStages(registry_); }

  std::unique_ptr<Stage> Make(std::string_view name, std::vector<Part> parts) {
    setup_.knowledge.parts = std::move(parts);
    return registry_.Find(name)->prepare().make(setup_);
  }

  Registry registry_;
  skopos::Setup setup_;
  test::FakeContext context_;
};

TEST_F(PartStages, KeepTrackWhileColourDropsOut) {
  const auto blobs = Make("colour-blobs", {kRod});
  const auto tracker = Make("part-tracker", {kRod});
  for (int i = 0; i < 12; ++i) {
    Frame frame = CastRays(RodAndCube(i), i);
    if (i >= 3) frame.colour.reset();
    context_.BeginStep(frame.time);
    context_.Publish(frame);
    if (frame.colour) blobs->Step(context_);
    tracker->Step(context_);
  }
  EXPECT_EQ(context_.All<PartPose>().size(), 12);
  ExpectAt(context_.Get<PartPose>("rod").camera_from_part, {kRod, RodAt(11)});
}

TEST_F(PartStages, RefuseAPartThatCannotBeFound) {
  Part bare = kRod;
  bare.colour.reset();
  EXPECT_THAT(test::Refusal([&] { Make("part-tracker", {bare}); }),
              HasSubstr("it has no colour; give parts.rod.initial_pose"));
  EXPECT_THAT(test::Refusal([&] { Make("colour-blobs", {bare}); }), HasSubstr("`colour`"));
  Part twin = kRod;
  twin.name = "twin";
  EXPECT_THAT(test::Refusal([&] { Make("part-tracker", {kRod, twin}); }),
              HasSubstr("'twin' has the same colour"));

  const auto tracker = Make("part-tracker", {kRod});
  context_.Publish(CastRays({}));
  EXPECT_THAT(test::Refusal([&] {
                for (int i = 0; i < 60; ++i) tracker->Step(context_);
              }),
              HasSubstr("colour-blobs"));
}

}  // namespace
}  // namespace skopos::algorithms
