#include <gmock/gmock.h>
#include <tbb/global_control.h>

#include "algorithms/parts/ray_cast.hpp"
#include "parts/published/particle_filter.hpp"
#include "skopos/algorithms/stages.hpp"
#include "support/fake_context.hpp"
#include "support/matchers.hpp"

namespace skopos::algorithms {
namespace {

using test::Body;
using test::CastRays;
using test::TableFrame;
using State = PartStatus::State;
using Estimates = std::vector<PartEstimate>;
using Bodies = std::vector<Body>;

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

Part Named(Part part, const std::string& name) {
  part.name = name;
  return part;
}

// A card halfway to the camera, which hides whatever is near that pose.
Body CardBefore(const Pose& pose, double side_m = 0.05) {
  return {{.shape = Shape::OfBox({side_m, side_m, 0.001})}, MakePose(0.6 * pose.translation())};
}

void ExpectAt(const PartEstimate& estimate, const Body& truth, double metres = 0.0015,
              double degrees = 2.5) {
  ASSERT_TRUE(estimate.pose);
  EXPECT_THAT(Symmetry(truth.part.shape).Nearest(estimate.pose->camera_from_part, truth.pose),
              test::PoseNear(truth.pose, metres, ToRadians(degrees)));
}

struct Trial {
  Knowledge knowledge;
  PartTrackerOptions options;
  std::vector<JointState> joints;
  Intrinsics camera = test::kSmallCamera;

  // Every frame's estimates.
  std::vector<Estimates> Run(int frames, const std::function<Bodies(int)>& bodies_at) const {
    PartTracker tracker(options, knowledge, Random(1, "tracker"));
    std::vector<Estimates> estimates;
    for (int i = 0; i < frames; ++i) {
      const Frame frame = CastRays(bodies_at(i), i, 0.0015, camera);
      estimates.push_back(tracker.Track(frame, {.table = test::TiltedTable(), .joints = joints}));
    }
    return estimates;
  }
};

Bodies RodAndCube(int frame) { return {{kRod, RodAt(frame)}, {kCube, CubePose()}}; }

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

TEST(PartTracker, FindsTwoPartsAtOnceAndFollowsThemPastAHand) {
  const auto run = Trial{{.parts = {kRod, kCube}}}.Run(30, [](int frame) {
    Bodies bodies = RodAndCube(frame);
    bodies.push_back({kHand, Above({0, -0.05, 0.14}, {0, 0, 0})});
    return bodies;
  });
  for (const int frame : {0, 15, 29}) {
    SCOPED_TRACE(frame);
    ExpectAt(run[frame][0], RodAndCube(frame)[0], 0.003);
    ExpectAt(run[frame][1], RodAndCube(frame)[1]);
  }
  EXPECT_GT(run[29][1].status.confidence, 0.9);
}

TEST(PartTracker, EachTermAloneCorrectsARoughGuess) {
  const Knowledge knowledge{.parts = {Guessed(kCube, CubePose())}};
  for (const PartTrackerOptions::Refinement& terms :
       {PartTrackerOptions::Refinement{.depth_points = 0}, {.contour_lines = 0}}) {
    const auto run = Trial{knowledge, {.refinement = terms}}.Run(4, RodAndCube);
    ExpectAt(run.back()[0], {kCube, CubePose()}, terms.depth_points == 0 ? 0.006 : 0.0015, 4);
  }
}

TEST(PartTracker, ThePublishedFilterAlsoFollowsAPart) {
  const auto options = PartTrackerOptions::Of(PartTrackerOptions::Preset::kPublished);
  const auto run = Trial{{.parts = {kRod}}, options}.Run(20, RodAndCube);
  ExpectAt(run.back()[0], {kRod, RodAt(19)}, 0.008, 8);
}

TEST(PartTracker, SeesThroughADistortingLens) {
  Trial trial{{.parts = {kRod, kCube}}};
  trial.camera.distortion = {-0.9, 0, 0.01, 0.01};  // Moves the cube by some 8 mm.
  const auto run = trial.Run(4, RodAndCube);
  ExpectAt(run.back()[0], {kRod, RodAt(3)});
  ExpectAt(run.back()[1], {kCube, CubePose()});
}

TEST(PartTracker, FindsAPartByItsShapeAloneAndIsNotTakenInByALargerOne) {
  Part bare = kCube;
  bare.colour.reset();
  const Body crate{{.shape = Shape::OfBox({0.08, 0.07, 0.06})},
                   Above({-0.08, 0, 0.03}, {0, 0, 0.6})};
  const auto run = Trial{{.parts = {bare}}}.Run(15, [&](int frame) {
    return frame < 10 ? Bodies{crate} : Bodies{crate, {bare, CubePose()}};
  });
  EXPECT_EQ(run[9][0].status.state, State::kLost);
  ExpectAt(run[14][0], {bare, CubePose()}, 0.002, 4);
}

TEST(PartTracker, FindsAPartTooThinForDepthByItsColour) {
  const Body tile{{.shape = Shape::OfBox({0.06, 0.04, 0.003}), .colour = kRod.colour},
                  Above({0, 0, 0.0015}, {0, 0, 0.4})};
  const auto run = Trial{{.parts = {tile.part}}}.Run(4, [&](int) { return Bodies{tile}; });
  ExpectAt(run.back()[0], tile, 0.004, 4);
}

TEST(PartTracker, HoldsAHiddenPartLosesOneThatHasGoneAndFindsItElsewhere) {
  const Body first{kCube, CubePose()};
  const Body second{kCube, Above({-0.1, 0.05, 0.07}, {0.4, 0.3, 1})};
  const auto run = Trial{{.parts = {kCube}}}.Run(34, [&](int frame) {
    if (frame < 3) return Bodies{first};
    if (frame < 27) return Bodies{CardBefore(first.pose)};
    return frame < 32 ? Bodies() : Bodies{second};
  });
  EXPECT_EQ(run[26][0].status.state, State::kHidden);
  EXPECT_LT(run[26][0].status.confidence, 0.2);
  ExpectAt(run[26][0], first);
  EXPECT_EQ(run[31][0].status.state, State::kLost);
  EXPECT_FALSE(run[31][0].pose);
  EXPECT_EQ(run[33][0].status.state, State::kTracked);
  ExpectAt(run[33][0], second);
}

TEST(PartTracker, LearnsAPartsNewColourWhenTheLightChanges) {
  const auto run = Trial{{.parts = {kRod}}}.Run(16, [](int frame) {
    Body rod{kRod, RodAt(frame)};
    if (frame >= 6) rod.part.colour = Rgb{90, 40, 140};
    return Bodies{rod};
  });
  ExpectAt(run.back()[0], {kRod, RodAt(15)});
}

TEST(PartTracker, NamesLikePartsFromLeftToRightAndKeepsThemApartFaceToFace) {
  const auto bodies_at = [](int frame) {
    Bodies bodies = {{kCube, Above({-0.12, 0.05, 0.02}, {0, 0, 0.3})},
                     {kCube, Above({0, 0, 0.02}, {0, 0, 0})},
                     {kCube, Above({0.12, 0.06, 0.02}, {0, 0, -0.4})}};
    if (frame >= 3) bodies[0].pose = Above({0.04, 0, 0.02}, {0, 0, 0});  // Unseen, past the second.
    if (frame >= 3 && frame < 8) bodies.erase(bodies.begin());
    return bodies;
  };
  const auto run = Trial{{.parts = {Named(kCube, "a"), Named(kCube, "b"), Named(kCube, "c")}}}.Run(
      14, bodies_at);
  for (const int frame : {0, 13}) {
    for (int part = 0; part < 3; ++part) ExpectAt(run[frame][part], bodies_at(frame)[part], 0.002);
  }
}

class JoinedParts : public ::testing::Test {
 protected:
  const Pose rod_from_cube_ = MakePose({0, 0, 0.14});
  Trial trial_{
      .knowledge = {.parts = {Guessed(kRod, RodAt(0)), Guessed(kCube, RodAt(0) * rod_from_cube_)}},
      .joints = {{{"rod", "cube"}, rod_from_cube_, true, 1}}};
};

TEST_F(JoinedParts, AHiddenOneIsCarried) {
  const auto run = trial_.Run(15, [&](int frame) {
    Bodies bodies = {{kRod, RodAt(frame)}, {kCube, RodAt(frame) * rod_from_cube_}};
    if (frame >= 3) bodies.push_back(CardBefore(bodies[1].pose, 0.045));
    return bodies;
  });
  EXPECT_EQ(run.back()[1].status.state, State::kHidden);
  EXPECT_THAT(run.back()[1].pose.value().camera_from_part.translation(),
              test::VectorNear((RodAt(14) * rod_from_cube_).translation().eval(), 0.005));
}

TEST_F(JoinedParts, AreSeenToPartThoughTheJointStillHolds) {
  const auto bodies_at = [&](int frame) {
    const Pose gap = MakePose({0, 0, frame < 5 ? 0 : 0.01});
    return Bodies{{kRod, RodAt(0)}, {kCube, RodAt(0) * rod_from_cube_ * gap}};
  };
  const auto run = trial_.Run(8, bodies_at);
  for (int part = 0; part < 2; ++part) ExpectAt(run.back()[part], bodies_at(7)[part], 0.002);
}

TEST_F(JoinedParts, AreNotDrawnTogetherByAJointThatIsOnlyNear) {
  trial_.joints[0].connected = false;
  const Bodies bodies = {{kRod, RodAt(0)}, {kCube, RodAt(0) * MakePose({0, 0, 0.144})}};
  ExpectAt(trial_.Run(5, [&](int) { return Bodies(bodies); }).back()[1], bodies[1]);
}

TEST(PartTracker, AFixturePlacesAHiddenPartThatIsJoinedToIt) {
  const Pose fixture_from_cube = MakePose({0, 0, 0.03});
  const Fixture base{.name = "base",
                     .shape = Shape::OfBox({0.08, 0.08, 0.02}),
                     .camera_from_fixture = Above({0, 0, 0.01}, {0, 0, 0})};
  const Body cube{kCube, base.camera_from_fixture * fixture_from_cube};
  const Trial trial{
      .knowledge = {.parts = {Guessed(kCube, cube.pose)}, .assembly = {.fixtures = {base}}},
      .joints = {{{"cube", "base"}, fixture_from_cube.inverse(), true, 1}}};
  ExpectAt(trial.Run(3, [&](int) { return Bodies{CardBefore(cube.pose, 0.08)}; }).back()[0], cube);
}

TEST(PartTracker, GivesTheSameBitsOnAnyNumberOfThreads) {
  const auto last_poses = [](int threads) {
    const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, threads);
    const Estimates last = Trial{{.parts = {kRod, kCube}}}.Run(6, RodAndCube).back();
    return std::pair(last[0].pose.value().camera_from_part.matrix(),
                     last[1].pose.value().camera_from_part.matrix());
  };
  EXPECT_EQ(last_poses(1), last_poses(2));
}

TEST(PartTracker, SurvivesWildDepthsAndAGuessBehindTheCamera) {
  Part lost = kCube;
  lost.initial_pose = MakePose({0, 0, -0.5});
  PartTracker tracker({}, {.parts = {kRod, lost}}, Random(1, "tracker"));
  Random random(1, "wild");
  Estimates estimates;
  for (int i = 0; i < 8; ++i) {
    Frame frame = CastRays(RodAndCube(0), i);
    auto wild = std::make_shared<DepthImage>(*frame.depth);
    constexpr std::array kDepths = {0.0F, -1.0F, 1e-6F, 0.7F, 1e30F, INFINITY, NAN};
    for (float& z : wild->pixels()) z = kDepths[random.Below(kDepths.size())];
    if (i % 2 == 0) frame.depth = wild;
    estimates = tracker.Track(frame, {.table = test::TiltedTable()});
  }
  ExpectAt(estimates[0], {kRod, RodAt(0)});
  ExpectAt(estimates[1], {kCube, CubePose()});
}

TEST(PartTrackerStage, ReportsEachChangeOfStateAndNeedsNoColourToGoOn) {
  Registry registry;
  RegisterStages(registry);
  const skopos::Setup setup{.knowledge = {.parts = {kCube}}};
  const StageRecipe recipe = registry.Find("part-tracker")->prepare();
  const auto stage = recipe.make(setup);
  test::FakeContext context;
  const Body cube{kCube, CubePose()};
  const std::array<Bodies, 5> scenes = {{{cube}, {CardBefore(cube.pose)}, {}, {cube}, {cube}}};
  for (int i = 0; i < 15; ++i) {
    Frame frame = CastRays(scenes[i / 3], i);
    if (i >= 12) frame.colour.reset();
    context.BeginStep(frame.time);
    context.Publish(frame);
    context.Publish(test::TiltedTable());
    stage->Step(context);
  }
  std::vector<std::string> events;
  for (const auto& event : context.All<Event>()) events.push_back(event->kind);
  EXPECT_THAT(events, ::testing::ElementsAre("hidden", "lost", "found"));
  EXPECT_EQ(context.All<PartStatus>().size(), 15);
  ExpectAt({context.Get<PartPose>("cube")}, cube);
}

}  // namespace
}  // namespace skopos::algorithms
