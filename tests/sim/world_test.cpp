#include <fmt/format.h>

#include "sim/scenes.hpp"
#include "support/files.hpp"
#include "support/matchers.hpp"

namespace skopos::sim {
namespace {

using test::PoseNear;
using test::VectorNear;
using test::WorldFromPart;
using testing::HasSubstr;

std::unique_ptr<Rig> Play(std::string_view scene, std::uint64_t seed = 1) {
  return test::Simulate(fmt::format("{}\nrig: {{camera: {{model: ideal, colour: {{width: 96, "
                                    "height: 72, rate_hz: 10}}, depth: {{rate_hz: 10}}}}}}",
                                    scene),
                        seed);
}

// Returns the time reached, which is the run's end if that comes first.
Time RunUntil(Rig& rig, double seconds) {
  Time now{};
  while (now < FromSeconds(seconds)) {
    const std::optional<Sample> sample = rig.Next();
    if (!sample) break;
    now = sample->time;
  }
  return now;
}

Eigen::Vector3d PositionAfter(Rig& rig, double seconds, const std::string& part) {
  return WorldFromPart(rig, RunUntil(rig, seconds), part).translation();
}

TEST(Physics, APartFallsAsGalileoSaysAndThenRestsOnTheTable) {
  const auto rig = Play(R"(
parts: {cube: {shape: {box: [0.036, 0.036, 0.036]}}}
world: {parts: {cube: {pose: [0, 0, 0.3]}}})");
  EXPECT_NEAR(PositionAfter(*rig, 0.2, "cube").z(), 0.3 - 9.81 * 0.2 * 0.2 / 2, 0.006);
  const Eigen::Vector3d at_rest = PositionAfter(*rig, 3, "cube");
  EXPECT_NEAR(at_rest.z(), 0.018, 2e-4);
  EXPECT_THAT(PositionAfter(*rig, 9, "cube"), VectorNear(at_rest, 1e-5));
}

TEST(Physics, APlugDropsIntoASocketButStandsOnItsRim) {
  for (const auto& [offset_m, height_m] : std::map<double, double>{{0, 0.005}, {0.012, 0.025}}) {
    const auto rig = Play(fmt::format(R"(
parts: {{plug: {{shape: {{cylinder: {{diameter: 0.05, length: 0.03}}}}}}}}
world:
  table: {{}}
  bodies:
    socket:
      shape: {{socket: {{size: [0.1, 0.1, 0.025], hole_diameter: {}, hole_depth: 0.02}}}}
      pose: [0, 0, 0.0125]
  parts: {{plug: {{pose: [0, 0, 0.03]}}}})",
                                      0.055 - offset_m));
    EXPECT_NEAR(PositionAfter(*rig, 2, "plug").z(), height_m, 5e-4);
  }
}

TEST(Motion, FollowsWaypointsAndATumFile) {
  const test::TempFolder folder;
  const auto rig =
      Play(fmt::format(R"(
parts: {{cube: {{shape: {{box: [0.1, 0.1, 0.1]}}}}}}
world:
  camera: {{trajectory: '{}'}}
  parts: {{cube: {{waypoints: [{{time: 1, pose: [0, 0, 1]}}, {{time: 3, pose: [0.4, 0, 1]}}]}}}})",
                       folder.Write("path.txt", "50 0 0 2 0 0 0 1\n54 4 0 2 0 0 0 1\n").string()));
  const Time now = RunUntil(*rig, 2);
  EXPECT_THAT(test::TrueValue<CameraPose>(*rig, now, "camera").world_from_camera,
              PoseNear(MakePose({2, 0, 2}), 1e-4, 1e-6));
  EXPECT_THAT(WorldFromPart(*rig, now, "cube"), PoseNear(MakePose({0.2, 0, 1}), 1e-4, 1e-6));
  EXPECT_NEAR(ToSeconds(RunUntil(*rig, 99)), 5, 0.11);
}

constexpr std::string_view kStacking = R"(
parts:
  a: {shape: &cube {box: [0.036, 0.036, 0.036]}, colour: red}
  b: {shape: *cube, colour: blue}
world:
  parts: {a: {pose: [0.1, 0, 0.018]}, b: {pose: [-0.1, 0, 0.018]}}
  hands: {right: {}}
  script:
    - {do: pick, hand: right, part: b}
    - {do: join, hand: right, part: a, pose: [0, 0, 0.036]}
    - {do: move, hand: right, to: [0, 0.1, 0.09]}
    - {do: release, hand: right}
    - {do: rest, hand: right})";

TEST(Hands, JoinPartsThatThenMoveAndFallAsOneAndTheTruthSaysWhen) {
  const auto rig = Play(kStacking);
  const Pose joined = MakePose({0, 0, 0.036});
  std::optional<Time> first_joined;
  Time now{};
  while (const std::optional<Sample> sample = rig->Next()) {
    now = sample->time;
    const Pose a_from_b = WorldFromPart(*rig, now, "a").inverse() * WorldFromPart(*rig, now, "b");
    if (!first_joined && rig->truth()->Events()->size() == 1) first_joined = now;
    if (first_joined) {
      EXPECT_THAT(a_from_b, PoseNear(joined, 2e-4, 0.005)) << ToSeconds(now);
    }
  }
  const std::vector<Value> events = *rig->truth()->Events();
  ASSERT_EQ(events.size(), 1);
  EXPECT_EQ(events[0].As<Event>()->kind, "connected");
  EXPECT_EQ(events[0].subject(), "a+b");
  EXPECT_THAT(Eigen::Vector3d(WorldFromPart(*rig, now, "a").translation()),
              VectorNear(Eigen::Vector3d(0, 0.1, 0.018), 0.01));
}

TEST(Hands, HideWhatTheyHold) {
  const auto rig = Play(kStacking);
  const auto pixels_of_b = [&](Time time) {
    const Labels labels = rig->truth()->Label("camera", time).value();
    return static_cast<double>(std::ranges::count(labels.parts.pixels(), 2));
  };
  const double in_the_open = pixels_of_b(rig->Next()->time);
  double least = in_the_open;
  while (const std::optional<Sample> sample = rig->Next()) {
    least = std::min(least, pixels_of_b(sample->time));
  }
  EXPECT_GT(in_the_open, 10);
  EXPECT_LT(least, 0.8 * in_the_open);
}

TEST(Hands, PerformAlikeForOneSeedAndOtherwiseForAnother) {
  const auto carried_to = [](std::uint64_t seed) {
    return PositionAfter(*Play(kStacking, seed), 2.2, "b");
  };
  EXPECT_EQ(carried_to(1), carried_to(1));
  EXPECT_GT((carried_to(1) - carried_to(2)).norm(), 0.002);
}

TEST(Hands, RefuseAScriptThatCannotBePerformed) {
  const auto problem = [](std::string_view step) {
    return test::Refusal([&] { Play(fmt::format("{}\n    - {}", kStacking, step)); });
  };
  EXPECT_THAT(problem("{do: pick, hand: rigth, part: a}"), HasSubstr("did you mean 'right'?"));
  EXPECT_THAT(problem("{do: pick, hand: right}"), HasSubstr("needs the key 'part'"));
  EXPECT_THAT(problem("{do: release, hand: right}"), HasSubstr("scene.yaml:14"));
}

}  // namespace
}  // namespace skopos::sim
