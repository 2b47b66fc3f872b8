#include <fmt/format.h>
#include <gmock/gmock.h>

#include <cmath>
#include <numbers>

#include "skopos/core/calibration.hpp"
#include "skopos/core/estimates.hpp"
#include "skopos/sim/simulator.hpp"
#include "support/matchers.hpp"

namespace skopos::sim {
namespace {

using std::numbers::pi;
using test::PoseNear;
using test::Refusal;
using test::VectorNear;
using testing::HasSubstr;
using testing::IsEmpty;

// Drives the first base of a scenario, and keeps its samples and its nominal odometry.
class Trial {
 public:
  explicit Trial(std::string_view yaml, std::uint64_t seed = 1) {
    Knowledge knowledge;
    Scene scene;
    OptionSet options;
    knowledge.Declare(options);
    scene.Declare(options);
    options.Read(Setting::Parse(yaml, "test"));
    rig_ = MakeSimulator(scene, knowledge, seed, std::nullopt);
    base_ = rig_->devices().bases.at(0);
  }

  static Trial Kobuki(std::string_view more = "", std::uint64_t seed = 1) {
    return Trial(fmt::format("rig: {{bases: {{robot: {{}}}}}}\n{}", more), seed);
  }

  Trial& Go(double forward_m_per_s, double turn_rad_per_s, double seconds) {
    rig_->Send({Drive{forward_m_per_s, turn_rad_per_s}});
    const Time end = now_ + FromSeconds(seconds);
    while (now_ < end) Take(rig_->Next().value());
    return *this;
  }

  Trial& Stop() { return Go(0, 0, 1.5); }

  Rig& rig() { return *rig_; }
  const Pose& odometry() const { return odometry_; }
  double distance_m() const { return distance_m_; }

  Pose Truth(std::string_view robot = "robot") const {
    for (const Value& value : rig_->truth()->At(now_)) {
      if (value.subject() == robot) return value.As<RobotPose>()->world_from_robot;
    }
    throw std::runtime_error("no truth");
  }

  template <class T>
  std::vector<T> All() const {
    std::vector<T> found;
    for (const Sample& sample : samples_) {
      if (const T* data = std::get_if<T>(&sample.data)) found.push_back(*data);
    }
    return found;
  }

 private:
  void Take(const Sample& sample) {
    EXPECT_GE(sample.time, now_);
    now_ = sample.time;
    if (sample.device != base_.name) return;
    samples_.push_back(sample);
    const auto* ticks = std::get_if<WheelTicks>(&sample.data);
    if (ticks == nullptr) return;
    const WheelGeometry wheels = base_.wheels.value();
    const double tick_m = pi * wheels.left_wheel_diameter_m / wheels.ticks_per_turn;
    const double left_m = (ticks->left - ticks_.left) * tick_m;
    const double right_m = (ticks->right - ticks_.right) * tick_m;
    const Pose half_turn = MakePlanarPose(0, 0, (right_m - left_m) / wheels.wheel_separation_m / 2);
    odometry_ = odometry_ * half_turn * MakePlanarPose((left_m + right_m) / 2, 0, 0) * half_turn;
    distance_m_ += std::abs(left_m + right_m) / 2;
    ticks_ = *ticks;
  }

  std::unique_ptr<Rig> rig_;
  BaseDevice base_;
  Time now_{};
  std::vector<Sample> samples_;
  WheelTicks ticks_;
  Pose odometry_ = Pose::Identity();
  double distance_m_ = 0;
};

// The root mean square of `error` over the items.
template <class Items, class Error>
double Rms(const Items& items, Error error) {
  double sum = 0;
  for (const auto& item : items) sum += std::pow(error(item), 2);
  return std::sqrt(sum / static_cast<double>(items.size()));
}

TEST(Base, WithoutErrorsOdometryEndsWithinATenthOfAPerCent) {
  for (const char* base :
       {"model: kobuki", "model: create2",
        "wheel_separation: 0.053, wheel_diameter: 0.041, body_diameter: 0.07, ticks_per_turn: 1e5",
        "wheel_separation: 0.6, wheel_diameter: 0.33, body_diameter: 0.9, body_height: 1.2"}) {
    const std::string yaml = fmt::format("rig: {{bases: {{robot: {{{}}}}}}}", base);
    Trial square(yaml);
    for (int side = 0; side < 4; ++side) square.Go(0.4, 0, 5).Go(0, 1, pi / 2);
    Trial circles(yaml);
    circles.Go(0.3, -0.6, 26);
    for (Trial* trial : {&square, &circles}) {
      trial->Stop();
      EXPECT_GT(trial->distance_m(), 7);
      EXPECT_THAT(trial->Truth(), PoseNear(trial->odometry(), 0.001 * trial->distance_m(), 0.004))
          << base;
    }
  }
}

TEST(Base, AWiderWheelbaseTurnsLess) {
  Trial trial = Trial::Kobuki("world: {robots: {robot: {separation_scale: 1.01}}}");
  trial.Go(0, pi / 2, 4).Stop();
  EXPECT_NEAR(ToDegrees(Yaw(trial.odometry())), 0, 0.1);
  EXPECT_NEAR(ToDegrees(Yaw(trial.Truth())), 356.44 - 360, 0.02);
  const Stamped<WheelCalibration> truth(trial.rig().truth()->Constants().at(0));
  EXPECT_DOUBLE_EQ(truth->wheels.wheel_separation_m, 0.2323);
}

TEST(Base, UnequalWheelsBendAStraightRunAndMisalignedOnesCrab) {
  Trial bent = Trial::Kobuki("world: {robots: {robot: {right_diameter_scale: 1.01}}}");
  EXPECT_NEAR(Yaw(bent.Go(0.5, 0, 6).Stop().Truth()), 3 * 0.01 / 0.23, 2e-4);
  Trial crab = Trial::Kobuki("world: {robots: {robot: {misalignment_deg: 2}}}");
  const Pose end = MakePlanarPose(3 * std::cos(ToRadians(2)), 3 * std::sin(ToRadians(2)), 0);
  EXPECT_THAT(crab.Go(0.5, 0, 6).Stop().Truth(), PoseNear(end, 0.003, 1e-3));
}

TEST(Base, MotorsAreLimitedAndLag) {
  // 0.7 s to reach 0.7 m/s loses 0.35 s of travel, and the lag 0.05 s.
  EXPECT_NEAR(Trial::Kobuki().Go(5, 0, 3).Truth().translation().x(), 0.7 * (3 - 0.4), 0.005);
  EXPECT_THAT(Trial::Kobuki().Go(NAN, 0, 1).Truth(), PoseNear(Pose::Identity(), 1e-6, 1e-6));
}

TEST(Base, ARoughFloorSpreadsTheHeadingAsTheoryHasIt) {
  std::vector<double> errors_rad;
  for (int seed = 0; seed < 60; ++seed) {
    Trial trial = Trial::Kobuki("world: {floor: {roughness: 1e-5}}", seed);
    trial.Go(0.5, 0, 2);
    errors_rad.push_back(Yaw(trial.odometry()) - Yaw(trial.Truth()));
  }
  const double sigma_rad = std::sqrt(2 * 1e-5 * 0.85) / 0.23;
  EXPECT_NEAR(Rms(errors_rad, std::identity()), sigma_rad, 0.25 * sigma_rad);
}

TEST(Base, AWheelOverABumpRollsFurtherThanItTravels) {
  // The hub swings on a radius of 35 + 36.25 mm until it is 10 mm higher, and down again.
  const double swing_rad = std::acos(1 - 10 / 71.25);
  const double extra_m = 2 * 0.07125 * (swing_rad - std::sin(swing_rad));
  Trial trial = Trial::Kobuki("world: {floor: {bumps: [{position: [0.5, 0.115]}]}}");
  trial.Go(0.2, 0, 5).Stop();
  EXPECT_NEAR(Yaw(trial.odometry()), 0, 1e-3);
  EXPECT_NEAR(Yaw(trial.Truth()), extra_m / 0.23, 0.1 * extra_m / 0.23);
}

TEST(Base, ARidgeIsAsHighWhereverItIsCrossed) {
  const auto turn_over = [](std::string_view bump) {
    Trial trial = Trial::Kobuki(fmt::format("world: {{floor: {{bumps: [{}]}}}}", bump));
    return Yaw(trial.Go(0.2, 0, 5).Stop().Truth());
  };
  const double dome_rad = turn_over("{position: [0.5, 0.115]}");
  EXPECT_NEAR(turn_over("{position: [0.5, 0.06], to: [0.5, 2]}"), dome_rad, 0.1 * dome_rad);
  EXPECT_NEAR(turn_over("{position: [0.5, 0.2], to: [0.5, 2]}"), 0, 1e-4);
}

TEST(Base, LosesTravelOnASlipperyPatch) {
  Trial trial = Trial::Kobuki("world: {floor: {slippery: [{position: [0, 0], diameter: 9}]}}");
  trial.Go(0.4, 0, 5).Stop();
  EXPECT_NEAR(trial.Truth().translation().x(), 0.7 * 2, 0.005);
  EXPECT_NEAR(trial.odometry().translation().x(), 2, 0.005);
}

TEST(Base, APushMovesItAndTheGyroButAKidnapOnlyIt) {
  Trial trial(R"(
rig: {bases: {robot: {gyro: {sigma: 0, bias_walk: 0}}}}
world:
  robots:
    robot:
      pushes: [{at: 0.2, shift: [0.1, -0.3], turn_deg: 20}]
      kidnaps: [{at: 2, position: [5, 6], heading_deg: 90}])");
  EXPECT_THAT(trial.Stop().Truth(), PoseNear(MakePlanarPose(0.1, -0.3, ToRadians(20)), 1e-3, 1e-3));
  EXPECT_THAT(trial.Stop().Truth(), PoseNear(MakePlanarPose(5, 6, pi / 2), 1e-3, 1e-3));
  EXPECT_EQ(trial.distance_m(), 0);
  double turned_rad = 0;
  for (const GyroRate& rate : trial.All<GyroRate>()) turned_rad += rate.rad_per_s.z() / 50;
  EXPECT_NEAR(turned_rad, ToRadians(20), 1e-3);
}

TEST(Base, AgainstAWallTheBumperFiresAndOdometryRunsOn) {
  Trial trial = Trial::Kobuki("map: {walls: [{from: [1.05, -2], to: [1.05, 2]}]}");
  trial.Go(0.3, 0, 10);
  EXPECT_NEAR(trial.Truth().translation().x(), 1 - 0.178, 0.003);
  EXPECT_GT(trial.odometry().translation().x(), 2.9);
  trial.Go(-0.3, 0, 2);
  const std::vector<Bump> bumps = trial.All<Bump>();
  ASSERT_EQ(bumps.size(), 2);
  EXPECT_TRUE(bumps[0].centre && !bumps[0].left && !bumps[0].right);
  EXPECT_FALSE(bumps[1].centre);

  Trial glancing = Trial::Kobuki("map: {walls: [{from: [0, 1], to: [3, -1]}]}");
  EXPECT_TRUE(glancing.Go(0.3, 0, 5).All<Bump>().at(0).left);
}

TEST(Base, RobotsObeyByNameAndBlockEachOther) {
  Trial trial(R"(
rig: {bases: {a: {laser: {beams: 1, height: 0.05, sigma: 0}}, b: {}}}
map: {starts: {a: {position: [0, 0]}, b: {position: [2, 0], heading_deg: 180}}})");
  trial.rig().Send({.action = Drive{0.3, 0}, .device = "b"});
  trial.Go(0.3, 0, 5);
  EXPECT_NEAR(trial.All<RangeScan>().at(0).ranges_m.at(0), 2 - 0.178, 0.005);
  EXPECT_NEAR(trial.Truth("a").translation().x(), 1 - 0.178, 0.02);
  EXPECT_NEAR(trial.Truth("b").translation().x(), 1 + 0.178, 0.02);
  EXPECT_TRUE(trial.All<Bump>().at(0).centre);
}

TEST(Base, StartsAsFarFromTheMapsStartAsItsSigmaSays) {
  std::vector<Pose> starts;
  starts.reserve(100);
  for (int seed = 0; seed < 100; ++seed) {
    starts.push_back(
        Trial::Kobuki("map: {starts: {robot: {position: [3, 0], sigma: 0.2}}}", seed).Truth());
  }
  EXPECT_NEAR(Rms(starts, [](const Pose& pose) { return pose.translation().x() - 3; }), 0.2, 0.04);
}

TEST(Base, ContradictionsAreRefusedByName) {
  EXPECT_THAT(Refusal([] { Trial::Kobuki("world: {robots: {robto: {}}}"); }),
              HasSubstr("did you mean 'robot'"));
  EXPECT_THAT(Refusal([] { Trial::Kobuki("map: {walls: [{from: [0, -1], to: [0, 1]}]}"); }),
              HasSubstr("starts inside"));
  EXPECT_THAT(Refusal([] { Trial("rig: {bases: {a: {}, b: {}}}"); }), HasSubstr("starts inside"));
  EXPECT_THAT(Refusal([] { Trial("rig: {bases: {a: {wheel_separation: 0.5}}}"); }),
              HasSubstr("body_diameter"));
  EXPECT_THAT(Refusal([] { Trial::Kobuki("world: {physics: {rate_hz: 60}}"); }), HasSubstr("Hz"));
}

TEST(BaseSensors, HaveTheirStatedNoiseAndGpsItsOutages) {
  Trial trial(R"(
rig: {bases: {robot: {gyro: {bias_walk: 0}, compass: {rate_hz: 20}, gps: {rate_hz: 20}, motion_capture: {}}}}
world:
  robots:
    robot: {start: {position: [3, 4], heading_deg: 30}, gyro_bias: 0.02, gps_outages: [[5, 15]]})");
  trial.Go(0, 0, 40);
  EXPECT_NEAR(Rms(trial.All<GyroRate>(), [](const auto& s) { return s.rad_per_s.z() - 0.02; }),
              0.005, 3e-4);
  EXPECT_NEAR(Rms(trial.All<Heading>(), [](const auto& s) { return ToDegrees(s.yaw_rad) - 30; }), 2,
              0.2);
  EXPECT_NEAR(Rms(trial.All<PositionFix>(), [](const auto& s) { return s.position_m.y() - 4; }),
              0.8, 0.08);
  EXPECT_NEAR(Rms(trial.All<PoseFix>(), [](const auto& s) { return s.world_from_base(0, 3) - 3; }),
              0.001, 1e-4);
  EXPECT_EQ(trial.All<PositionFix>().size(), 30 * 20);
}

TEST(BaseSensors, TheGyroHasItsScaleAndItsBiasDrifts) {
  Trial scaled(
      "rig: {bases: {robot: {gyro: {sigma: 0}}}}\nworld: {robots: {robot: {gyro_scale: 1.1}}}");
  EXPECT_THAT(scaled.Go(0, 1, 2).All<GyroRate>().back().rad_per_s,
              VectorNear(Eigen::Vector3d(0, 0, 1.1), 1e-3));
  std::vector<double> biases;
  for (int seed = 0; seed < 60; ++seed) {
    Trial trial("rig: {bases: {robot: {gyro: {sigma: 0, bias_walk: 0.01}}}}", seed);
    biases.push_back(trial.Go(0, 0, 4).All<GyroRate>().back().rad_per_s.z());
  }
  EXPECT_NEAR(Rms(biases, std::identity()), 0.01 * std::sqrt(4), 0.005);
}

TEST(BaseSensors, TheLaserMeasuresASlantedWallExactly) {
  Trial trial(R"(
rig: {bases: {robot: {laser: {sigma: 0, max_range: 5}}}}
map: {walls: [{from: [-8, 10], to: [10, -8], thickness: 0.2}]}
world: {robots: {robot: {start: {position: [0, 0], heading_deg: 10}}}})");
  const RangeScan scan = trial.Go(0, 0, 0.1).All<RangeScan>().at(0);
  ASSERT_EQ(scan.ranges_m.size(), 360);
  for (int beam = 0; beam < 360; ++beam) {
    const double off_normal_rad = scan.first_angle_rad + beam * scan.angle_step_rad - ToRadians(35);
    const double range_m = (std::numbers::sqrt2 - 0.1) / std::cos(off_normal_rad);
    EXPECT_NEAR(scan.ranges_m[beam], range_m > 0 && range_m < 5 ? range_m : 0, 1e-5) << beam;
  }
}

TEST(BaseSensors, SightWhatIsNearInViewAndNotHidden) {
  Trial trial(R"(
rig: {bases: {robot: {sightings: {range_sigma: 0, bearing_sigma_deg: 0}}, mate: {}}}
map:
  walls: [{from: [1, -0.2], to: [1, 0.2]}]
  landmarks:
    {seen: {position: [3, 3]}, hidden: {position: [3, 0]}, far: {position: [5, 5]}, behind: {position: [-1, 0]}}
  starts: {mate: {position: [2, -2]}})");
  const std::vector<Sighting> seen = trial.Go(0, 0, 0.1).All<Sightings>().at(0).seen;
  ASSERT_EQ(seen.size(), 2);
  EXPECT_EQ(seen[0].name, "mate");
  EXPECT_NEAR(seen[0].bearing_rad, -pi / 4, 1e-6);
  EXPECT_EQ(seen[1].name, "seen");
  EXPECT_NEAR(seen[1].range_m, 3 * std::numbers::sqrt2, 1e-6);
}

TEST(BaseSensors, MissAndMistakeAsOftenAsStated) {
  const std::string map = "map: {landmarks: {a: {position: [2, 0]}, b: {position: [-2, 0]}}}\n";
  Trial trial(map +
              "rig: {bases: {r: {sightings: {rate_hz: 100, miss_share: 0.3, wrong_share: 0.2}}}}");
  std::map<std::string, int> counts;
  for (const Sightings& batch : trial.Go(0, 0, 20).All<Sightings>()) {
    for (const Sighting& sighting : batch.seen) ++counts[sighting.name];
  }
  EXPECT_NEAR(counts["a"], 2000 * 0.7 * 0.8, 70);
  EXPECT_NEAR(counts["b"], 2000 * 0.7 * 0.2, 50);
  Trial nameless(map + "rig: {bases: {r: {sightings: {identities: false}}}}");
  EXPECT_THAT(nameless.Go(0, 0, 0.1).All<Sightings>().at(0).seen.at(0).name, IsEmpty());
}

TEST(Base, ASeedRepeatsBitForBit) {
  const auto end = [](std::uint64_t seed) {
    Trial trial = Trial::Kobuki(
        "map: {walls: [{from: [0, 1], to: [3, -1]}]}\nworld: {floor: {roughness: 1e-5}}", seed);
    trial.Go(0.4, 0.1, 6);
    return Eigen::Matrix4d(trial.Truth().matrix() + trial.odometry().matrix());
  };
  EXPECT_EQ(end(1), end(1));
  EXPECT_NE(end(1), end(2));
}

}  // namespace
}  // namespace skopos::sim
