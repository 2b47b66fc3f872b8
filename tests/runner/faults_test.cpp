#include <gmock/gmock.h>

#include <set>

#include "skopos/core/detail/trajectory.hpp"
#include "skopos/runner/detail/session.hpp"
#include "support/files.hpp"
#include "support/matchers.hpp"

namespace skopos::runner {
namespace {

using namespace std::chrono_literals;
using testing::ElementsAre;
using testing::HasSubstr;

constexpr std::string_view kCamera = R"(
duration: 2
rig:
  camera:
    synchronised: true
    colour: &lens {width: 32, height: 24, fx: 30, fy: 30, cx: 15.5, cy: 11.5, rate_hz: 10}
    depth: *lens
world: {table: {size: [3, 3]}}
)";
constexpr std::string_view kRobot = R"(
duration: 2
rig: {bases: {robot: {gyro: {}}}}
pipeline: [dead-reckoning, {use: route, path: [{straight: 2}]}]
)";

class Faults : public testing::Test {
 protected:
  Scenario Load(std::string_view scene, std::vector<std::string> sets, int seed = 1) const {
    return LoadScenario({folder.Write("scene.yaml", scene), std::move(sets), seed});
  }

  // Those of one kind, from a rig that must keep time order.
  template <class Data>
  static std::vector<std::pair<Time, Data>> Samples(const Scenario& scenario) {
    const std::unique_ptr<Rig> rig = OpenRig(scenario);
    std::vector<std::pair<Time, Data>> samples;
    Time last = Time::min();
    while (const std::optional<Sample> sample = rig->Next()) {
      EXPECT_GE(sample->time, std::exchange(last, sample->time));
      if (const auto* data = std::get_if<Data>(&sample->data))
        samples.emplace_back(sample->time, *data);
    }
    return samples;
  }

  template <class Data>
  static std::vector<long> Millis(const Scenario& scenario) {
    std::vector<long> times;
    for (const auto& [time, data] : Samples<Data>(scenario))
      times.push_back(std::lround(1e3 * ToSeconds(time)));
    return times;
  }

  RunRecord Finished(const Scenario& scenario) const {
    Session session(scenario, OpenRig(scenario),
                    {.out = folder / "run", .threads = 1, .report = false});
    while (session.Step()) {
    }
    return session.Finish();
  }

  test::TempFolder folder;
};

TEST_F(Faults, ADeadSensorIsSilentWhenScheduledAndOthersGoOn) {
  const Scenario scenario =
      Load(kCamera, {"faults.dead={sensor: depth, time: 0.15, duration: 0.8, every: 1}"});
  EXPECT_THAT(Millis<KinectDepthSample>(scenario), ElementsAre(0, 100, 1000, 1100, 2000));
  EXPECT_EQ(Millis<ColourSample>(scenario).size(), 21);
}

TEST_F(Faults, DropsWholeFramesBySeed) {
  const Scenario scenario = Load(kCamera, {"faults.drop.share=0.5"});
  EXPECT_EQ(Millis<ColourSample>(scenario), Millis<KinectDepthSample>(scenario));
  EXPECT_NE(Millis<ColourSample>(scenario),
            Millis<ColourSample>(Load(kCamera, {"faults.drop.share=0.5"}, 2)));
  const auto all = static_cast<double>(Millis<GyroRate>(Load(kRobot, {"duration=40"})).size());
  const Scenario lossy = Load(kRobot, {"duration=40", "faults.drop={sensor: gyro, share: 0.3}"});
  EXPECT_NEAR(static_cast<double>(Millis<GyroRate>(lossy).size()) / all, 0.7, 0.03);
}

TEST_F(Faults, LateSamplesKeepTheirOrderOnARecordingToo) {
  Scenario scenario =
      Load("faults: {latency: {sensor: wheels, time: 1, duration: 0.5, delay: 1.5}}", {});
  scenario.replay = folder.Write(
      "log.csv", "time,x,y,heading\n100,0,0,0\n101,1,0,0\n102,2,0,0\n103,3,0,0\n104,4,0,0\n");
  EXPECT_THAT(Millis<Odometry>(scenario), ElementsAre(100'000, 102'500, 102'500, 103'000, 104'000));
  double x = 0;
  for (const auto& [time, odometry] : Samples<Odometry>(scenario))
    EXPECT_EQ(odometry.start_from_base.translation().x(), x++);
}

TEST_F(Faults, ACoverBlanksItsShareOfBothImages) {
  const Scenario clear = Load(kCamera, {"duration=0.1"});
  const Scenario covered =
      Load(kCamera, {"duration=0.1", "faults.cover={time: 0.05, share: 0.25}"});
  const auto colour = Samples<ColourSample>(covered);
  EXPECT_EQ(*colour[0].second.image, *Samples<ColourSample>(clear)[0].second.image);
  ColourImage expected = *Samples<ColourSample>(clear)[1].second.image;
  KinectCodeImage codes = *Samples<KinectDepthSample>(clear)[1].second.image;
  ASSERT_NE(codes(7, 20), 2047);
  for (int y = 0; y < 24; ++y) {
    std::fill_n(expected.row(y), 8, Rgb());
    std::fill_n(codes.row(y), 8, 2047);
  }
  EXPECT_EQ(*colour[1].second.image, expected);
  EXPECT_EQ(*Samples<KinectDepthSample>(covered)[1].second.image, codes);
}

TEST_F(Faults, AQuarterOfTheLightHalvesTheLevelsFromTheLampOrInTheImage) {
  for (const char* change : {"faults.light={time: 0.05, brightness: 0.25}",
                             "world.light.changes=[{time: 0.05, brightness: 0.25}]"}) {
    std::vector<double> sums;
    for (const auto& [time, sample] :
         Samples<ColourSample>(Load(kCamera, {"duration=0.1", change}))) {
      sums.push_back(0);
      for (const Rgb& pixel : sample.image->pixels()) sums.back() += pixel.r;
    }
    EXPECT_NEAR(sums.at(1) / sums.at(0), 0.5, 0.05) << change;
  }
}

TEST_F(Faults, TimeWithoutSamplesCountsAgainstCoverage) {
  const RunRecord record =
      Finished(Load(kRobot, {"duration=6", "faults.dead={sensor: base, time: 3}"}));
  EXPECT_NEAR(record.metrics.at("robot.coverage"), 0.5, 0.06);

  Finished(Load(kCamera, {"faults.drop.share=0.5"}));
  EXPECT_EQ(detail::Trajectory::Load(folder / "run/truth/camera.txt").poses().size(), 21);
}

TEST_F(Faults, AMistakeIsNamed) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"faults.drpo.share=0.1", "did you mean 'drop'?"},
      {"faults.drop.time=1", "needs a 'share'"},
      {"faults.dead.delay=1", "has no use for it"},
      {"faults.dead.every=1", "needs a 'duration'"},
      {"faults.cover.sensor=gyro", "cannot befall"},
      {"faults.dead.sensor=laser", "this rig has no sensor 'laser'"},
      {"faults.dead={sensor: gyro, device: other}", "called 'other'"}};
  for (const auto& mistake : cases) {
    EXPECT_THAT(test::Refusal([&] { OpenRig(Load(kRobot, {mistake.first})); }),
                HasSubstr(mistake.second));
  }
}

using Ranges = Faults;

TEST_F(Ranges, AreDrawnBySeedAndTheResolvedScenarioRepeatsTheRun) {
  const std::vector<std::string> sets = {
      "world.robots.robot.left_diameter_scale={uniform: [0.9, 1.1]}",
      "world.physics.iterations={uniform: [20, 22]}",
      "world.light.colour=[{uniform: [0, 255]}, 0, 0]",
      "faults.drop={sensor: wheels, share: {uniform: [0.1, 0.5]}}"};
  const auto drawn = [&](const Scenario& scenario, const std::vector<const char*>& path) {
    Setting setting = Setting::Parse(scenario.ToYaml(), "resolved");
    for (const char* key : path) setting = Setting(setting.Near(key));
    return setting.AsNumber();
  };
  const std::vector scale = {"world", "robots", "robot", "left_diameter_scale"};
  std::set<double> scales;
  std::set<double> iterations;
  for (int seed = 1; seed <= 30; ++seed) {
    const Scenario scenario = Load(kRobot, sets, seed);
    scales.insert(drawn(scenario, scale));
    iterations.insert(drawn(scenario, {"world", "physics", "iterations"}));
  }
  EXPECT_EQ(scales.size(), 30);
  EXPECT_NEAR(*scales.begin(), 0.92, 0.02);
  EXPECT_NEAR(*scales.rbegin(), 1.08, 0.02);
  EXPECT_THAT(iterations, ElementsAre(20, 21, 22));
  EXPECT_EQ(drawn(Load(kRobot, {sets[0]}, 7), scale), drawn(Load(kRobot, sets, 7), scale));

  const RunRecord first = Finished(Load(kRobot, sets, 7));
  EXPECT_GT(first.metrics.at("robot.position_error_m.max"), 0);
  EXPECT_EQ(Finished(LoadScenario({folder / "run/scenario.yaml"})).metrics, first.metrics);
}

}  // namespace
}  // namespace skopos::runner
