#include "localisation/stages.hpp"

#include <gmock/gmock.h>

#include "algorithms/localisation/toy_robot.hpp"
#include "support/fake_context.hpp"
#include "support/matchers.hpp"

namespace skopos::algorithms {
namespace {

using std::chrono::milliseconds;
using test::ToyRobot;
using testing::HasSubstr;

class Bench {
 public:
  Bench() {
    RegisterLocalisationStages(registry_);
    setup.devices.bases = {{"robot", ToyRobot::kWheels, {"wheel-ticks", "gyro-rate"}}};
    setup.knowledge.map = {.landmarks = {{"a", {3, 0}}, {"b", {0, 3}}, {"origin", {0, 0}}},
                           .walls = {{{-4, 4}, {4, 4}}},
                           .starts = {{"robot"}}};
  }

  void Make(std::string_view name) {
    recipe_ = registry_.Find(name)->prepare();
    stage_ = recipe_.make(setup);
  }

  template <class T>
  void Give(Time time, T value, std::optional<Time> measured = std::nullopt) {
    context.BeginStep(time);
    context.Publish(std::move(value), "robot", measured);
    stage_->Step(context);
  }

  // The numbers that it ends with.
  std::map<std::string, double> Finish() {
    stage_->Finish(context);
    std::map<std::string, double> numbers;
    for (const Stamped<Number>& number : context.All<Number>()) {
      EXPECT_TRUE(std::isfinite(number->value)) << number.subject();
      numbers[number.subject()] = number->value;
    }
    return numbers;
  }

  Pose LastPose() const { return context.All<RobotPose>().back()->world_from_robot; }

  skopos::Setup setup;
  test::FakeContext context;

 private:
  Registry registry_;
  StageRecipe recipe_;
  std::unique_ptr<Stage> stage_;
};

class EveryLocaliser : public testing::TestWithParam<const char*> {};

TEST_P(EveryLocaliser, PublishesOnlyFiniteValuesInTimeOrderWhateverItIsGiven) {
  for (int seed = 0; seed < 4; ++seed) {
    Bench bench;
    bench.Make(GetParam());
    ToyRobot robot{Random(seed, "garbage")};
    Random& random = robot.random;
    const auto spoil = [&](double value) {
      const std::array bad = {std::nan(""), HUGE_VAL, -HUGE_VAL, 1e300, 1e12, -1.0, 0.0, 1e-300};
      return random.Uniform() < 0.03 * (seed + 1) ? bad[random.Below(8)] : value;
    };
    Time time{};
    for (int step = 0; step < 150; ++step) {
      const std::array<Time, 3> odd = {Time(), milliseconds(-30), std::chrono::hours(100)};
      time += random.Uniform() < 0.1 ? odd[random.Below(3)] : milliseconds(20);
      bench.Give(time, WheelTicks{spoil(robot.Ticks().left), spoil(robot.Ticks().right)});
      bench.Give(time, GyroRate{{0, 0, spoil(0.5)}});
      bench.Give(time, Heading{spoil(robot.pose.z()), spoil(0.1)});
      bench.Give(time, PositionFix{{spoil(robot.pose.x()), robot.pose.y(), 0}, spoil(1)});
      Sightings look{{{"nobody", 1, 0}, {"robot", 1, 0}}};
      for (const Landmark& landmark : bench.setup.knowledge.map.landmarks) {
        const Sighting seen = robot.Sight(landmark.position_m, landmark.name);
        look.seen.push_back({seen.name, spoil(seen.range_m), spoil(seen.bearing_rad)});
      }
      bench.Give(time, look);
      if (step % 50 == 0) {
        bench.Give(time, RangeScan{.angle_step_rad = spoil(0.1),
                                   .max_range_m = 8,
                                   .ranges_m = std::vector(20, static_cast<float>(spoil(3)))});
      }
      robot.Drive(0.005, 0.01);
    }
    bench.Finish();
    const std::vector<Stamped<RobotPose>> poses = bench.context.All<RobotPose>();
    EXPECT_FALSE(poses.empty());
    for (std::size_t i = 0; i < poses.size(); ++i) {
      ASSERT_TRUE(poses[i]->world_from_robot.matrix().allFinite());
      ASSERT_TRUE(poses[i]->covariance->allFinite());
      ASSERT_TRUE(i == 0 || poses[i].time() > poses[i - 1].time());
    }
  }
}

TEST_P(EveryLocaliser, BeginsEachLegAtTheStart) {
  Bench bench;
  bench.Make(GetParam());
  for (int leg = 0; leg < 2; ++leg) {
    bench.Give(Time(), LegStart{});
    for (int step = 0; step <= 100; ++step) {
      const double ticks = step * 0.005 / ToyRobot::kTickM;
      bench.Give(milliseconds(20 * step), WheelTicks{ticks, ticks});
    }
    EXPECT_THAT(bench.LastPose(), test::PoseNear(MakePlanarPose(0.5, 0, 0), 0.002, 0.002));
  }
  EXPECT_EQ(bench.context.All<RobotPose>().size(), 202);
}

INSTANTIATE_TEST_SUITE_P(, EveryLocaliser,
                         testing::Values("gyro-ekf", "multirate-ekf", "goel", "landmark-ekf",
                                         "multi-hypothesis", "monte-carlo", "cooperative-ekf"));

TEST(LocalisationStages, CountWhatTheyCouldNotUse) {
  Bench bench;
  bench.Make("landmark-ekf");
  bench.Give(Time(), Sightings{{{"a", 3, 0}, {"b", 3, 0}, {"z", 3, 0}, {"a", std::nan(""), 0}}});
  const std::map<std::string, double> numbers = bench.Finish();
  EXPECT_EQ(numbers.at("ignored"), 2);
  EXPECT_EQ(numbers.at("nis.sightings.coverage"), 0.5);
}

TEST(LocalisationStages, UseALateSightingFromWhereItWasMade) {
  Bench bench;
  bench.Make("landmark-ekf");
  ToyRobot robot{.random = Random(0, ""), .roughness_m = 0};
  for (int step = 0; step <= 20; ++step, robot.Drive(0, 0.02)) {
    bench.Give(milliseconds(20 * step), robot.Ticks());
  }
  // At 1 rad/s it had turned 0.25 rad, and has 0.4 now.
  bench.Give(milliseconds(400), Sightings{{{"a", 3, -0.25}}}, milliseconds(250));
  EXPECT_LT(bench.Finish().at("nis.sightings"), 0.01);
}

TEST(LocalisationStages, RefuseARigOrMapThatCannotServeThem) {
  Bench bench;
  bench.setup.knowledge.map = {};
  bench.setup.devices.bases.front().samples = {"wheel-ticks"};
  const auto refusal = [&](const char* name) { return test::Refusal([&] { bench.Make(name); }); };
  EXPECT_THAT(refusal("landmark-ekf"), HasSubstr("map.landmarks"));
  EXPECT_THAT(refusal("monte-carlo"), HasSubstr("no landmarks and no walls"));
  EXPECT_THAT(refusal("cooperative-ekf"), HasSubstr("map.starts.robot"));
  EXPECT_THAT(refusal("goel"), HasSubstr("no gyro"));
}

}  // namespace
}  // namespace skopos::algorithms
