#include <fmt/format.h>
#include <gmock/gmock.h>

#include "assembly/joint.hpp"
#include "skopos/algorithms/assembly/connections.hpp"
#include "skopos/algorithms/assembly/guidance.hpp"
#include "skopos/algorithms/stages.hpp"
#include "skopos/core/estimates.hpp"
#include "support/fake_context.hpp"
#include "support/matchers.hpp"

namespace skopos::algorithms {
namespace {

using ::testing::ElementsAre;
using ::testing::IsEmpty;
using Poses = std::vector<std::optional<Pose>>;

Pose Turned(const Eigen::Vector3d& position, const Eigen::Vector3d& rotation_deg) {
  return MakePose(position, Eigen::Quaterniond(RotationFromVector(rotation_deg * ToRadians(1))));
}

// Parts a, b and c of one shape, with b joined to a and c to b.
Knowledge Chain(const Shape& shape, const Pose& a_from_b, const Pose& b_from_c,
                Symmetry::Kind symmetry = Symmetry::Kind::kAutomatic) {
  Knowledge knowledge;
  for (const char* name : {"a", "b", "c"}) {
    knowledge.parts.push_back({.name = name, .shape = shape, .symmetry = symmetry});
  }
  knowledge.assembly.connections = {{.parts = {"a", "b"}, .first_from_second = a_from_b},
                                    {.parts = {"b", "c"}, .first_from_second = b_from_c}};
  for (Connection& connection : knowledge.assembly.connections) {
    connection.margin_m.setConstant(0.01);
    connection.margin_deg = 20;
  }
  return knowledge;
}

const Shape kCube = Shape::OfBox(Eigen::Vector3d::Constant(0.036));
const Shape kRod = Shape::OfCylinder(0.02, 0.15);
const Pose kBeside = MakePose({0.036, 0, 0});
const Pose kElbow = Turned({0.01, 0, 0.14}, {0, 90, 0});

// Any of the poses that look the same.
Pose Disguised(const Shape& shape, const Pose& pose, Random& random) {
  return Symmetry(shape).Nearest(pose, test::RandomPose(random));
}

std::vector<int> ConfirmedAtOnce(const Knowledge& knowledge, const Poses& poses) {
  return ConnectionMonitor({.checks = 1}, knowledge).Update(poses);
}

TEST(Joint, ScoresFallAsPublished) {
  const Joint joint = JointsOf(Chain(kCube, kBeside, kBeside, Symmetry::Kind::kNone))[0];
  const auto score = [&](const Eigen::Vector3d& error_m) {
    return joint.Score(Pose::Identity(), MakePose(error_m) * kBeside, 3);
  };
  EXPECT_NEAR(score({0.01, 0.01, 0.01}), 1, 1e-6);
  EXPECT_NEAR(score({0.02, 0, 0}), 0.5, 1e-6);
  EXPECT_NEAR(score({0.03, 0, 0}), 0.229416, 1e-6);
}

TEST(Joint, SeesThroughEverySymmetry) {
  Random random(1, "symmetry");
  for (const auto& [shape, joined] :
       {std::pair(kCube, kBeside), {kRod, kElbow}, {Shape::OfSphere(0.036), kBeside}}) {
    const Knowledge knowledge = Chain(shape, joined, joined);
    const Joint joint = JointsOf(knowledge)[0];
    for (int trial = 0; trial < 30; ++trial) {
      const Pose a = test::RandomPose(random);
      const Poses poses = {Disguised(shape, a, random), Disguised(shape, a * joined, random),
                           Disguised(shape, a * joined * joined, random)};
      EXPECT_LT(joint.LeastError(*poses[0], *poses[1]).Worst(), 1e-4);
      EXPECT_THAT(*poses[0] * joint.NearestJoined(*poses[0], *poses[1]),
                  test::PoseNear(*poses[1], 1e-6, 1e-6));
      EXPECT_THAT(ConfirmedAtOnce(knowledge, poses), ElementsAre(0, 1));
    }
  }
}

TEST(ConnectionMonitor, HoldsRodsToTheMargins) {
  const auto connects = [](const Pose& b) {
    return !ConfirmedAtOnce(Chain(kRod, kElbow, kElbow), {Pose::Identity(), b, {}}).empty();
  };
  EXPECT_TRUE(connects(MakePose({0.009, 0, -0.009}) * kElbow));
  EXPECT_FALSE(connects(MakePose({0.011, 0, 0}) * kElbow));
  EXPECT_FALSE(connects(MakePose({0, 0, -0.011}) * kElbow));
  const auto tilted = [](double degrees) {
    return kElbow * Turned({0, 0, 0.075}, {0, degrees, 0}) * MakePose({0, 0, -0.075});
  };
  EXPECT_TRUE(connects(tilted(19)));
  EXPECT_FALSE(connects(tilted(21)));
}

TEST(ConnectionMonitor, DoesNotTakeARowForAnL) {
  const Knowledge corner = Chain(kCube, kBeside, MakePose({0, 0.036, 0}));
  EXPECT_THAT(ConfirmedAtOnce(corner, {Pose::Identity(), kBeside, kBeside * kBeside}),
              ElementsAre(0));
  EXPECT_THAT(ConfirmedAtOnce(corner, {Pose::Identity(), kBeside, MakePose({0.036, 0, 0.036})}),
              ElementsAre(0, 1));
}

TEST(ConnectionMonitor, ConfirmsOnceAfterEnoughFramesInARow) {
  ConnectionMonitor monitor({.checks = 2}, Chain(kCube, kBeside, kBeside));
  const Poses joined = {Pose::Identity(), kBeside, {}};
  EXPECT_THAT(monitor.Update(joined), IsEmpty());
  EXPECT_THAT(monitor.Update(Poses(3)), IsEmpty());
  EXPECT_THAT(monitor.Update(joined), IsEmpty());
  EXPECT_THAT(monitor.Update(joined), ElementsAre(0));
  EXPECT_THAT(monitor.Update(joined), IsEmpty());
  EXPECT_TRUE(monitor.states()[0].connected);
}

TEST(Guidance, AcknowledgesAStepMadeOutOfTurnWhenItsTurnComes) {
  Guidance guidance(Chain(kCube, kBeside, kBeside).assembly);
  const auto words = [&](bool first, bool second) {
    std::vector<std::string> said;
    for (const auto& prompt : guidance.Update(
             std::array{JointState{.connected = first}, JointState{.connected = second}})) {
      said.push_back(prompt.words);
    }
    return said;
  };
  EXPECT_THAT(words(false, false), ElementsAre("Step 1 of 2: join b to a"));
  EXPECT_THAT(words(false, true), IsEmpty());
  EXPECT_THAT(words(true, true), ElementsAre("Step 1 done", "Step 2 done", "Finished"));
  EXPECT_THAT(words(true, true), IsEmpty());
}

TEST(AssemblyStages, GuideFromAnyonesPoses) {
  Registry registry;
  RegisterStages(registry);
  skopos::Setup setup{.knowledge = Chain(kCube, kBeside, kBeside)};
  setup.knowledge.assembly.connections[1].instruction = "Finish the row";
  const auto connections = registry.Find("connections")->prepare().make(setup);
  const auto guidance = registry.Find("guidance")->prepare().make(setup);

  test::FakeContext context;
  for (int frame = 0; frame < 20; ++frame) {
    context.BeginStep(FromSeconds(frame));
    context.Publish(PartPose(), "a");
    context.Publish(PartPose{kBeside}, "b");
    context.Publish(PartPose{frame < 10 ? MakePose({1, 0, 0}) : kBeside * kBeside}, "c");
    context.Publish(PartPose(), "stranger");
    connections->Step(context);
    guidance->Step(context);
  }
  std::vector<std::string> log;
  for (const auto& event : context.All<Event>()) {
    log.push_back(fmt::format("{} {} {} {}", ToSeconds(event.time()), event->kind, event.subject(),
                              event->message));
  }
  EXPECT_THAT(log, ElementsAre("0 step a+b Step 1 of 2: join b to a", "3 connected a+b ",
                               "3 step-done a+b Step 1 done",
                               "3 step b+c Step 2 of 2: Finish the row", "13 connected b+c ",
                               "13 step-done b+c Step 2 done", "13 finished b+c Finished"));
}

}  // namespace
}  // namespace skopos::algorithms
