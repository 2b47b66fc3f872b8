#include <fmt/format.h>
#include <gmock/gmock.h>

#include <cmath>
#include <numbers>

#include "skopos/core/detail/warnings.hpp"
#include "skopos/core/estimates.hpp"
#include "skopos/recording/recording.hpp"
#include "support/files.hpp"
#include "support/matchers.hpp"

namespace skopos::recording {
namespace {

using std::numbers::pi;
using test::PoseNear;
using test::Refusal;
using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

// A log, played to its end.
struct Played {
  explicit Played(const std::filesystem::path& path, std::string_view yaml = "{}") {
    const detail::WarningScope scope(
        [this](std::string_view text) { warnings.emplace_back(text); });
    Options options;
    ReadOptions(Setting::Parse(yaml, "test"), options);
    rig = Open(path, options);
    while (std::optional<Sample> sample = rig->Next()) samples.push_back(std::move(*sample));
  }

  template <class T>
  std::vector<T> All() const {
    std::vector<T> found;
    for (const Sample& sample : samples) {
      if (const T* data = std::get_if<T>(&sample.data)) found.push_back(*data);
    }
    return found;
  }

  Pose TruthAt(double seconds) const {
    return rig->truth()->At(FromSeconds(seconds)).at(0).As<RobotPose>()->world_from_robot;
  }

  std::unique_ptr<Rig> rig;
  std::vector<Sample> samples;
  std::vector<std::string> warnings;
};

std::string RefusalOf(const std::filesystem::path& path, std::string_view yaml = "{}") {
  return Refusal([&] { const Played played(path, yaml); });
}

class OptiOdomTest : public testing::Test {
 protected:
  void WriteSet(const std::string& id, std::string_view run, std::string_view type = "diff") {
    folder_.Write(fmt::format("square/{0}/{0}_metadata.csv", id),
                  fmt::format("type,{},,\nngear,10,,\nencRes,64,,\nLi,0.2,,\nDi,0.081,0.082,\n"
                              "Thi,,,\nN,1,,\nL,1.5,,\n",
                              type));
    folder_.Write(fmt::format("square/{0}/{0}_run-01.csv", id), run);
  }

  test::TempFolder folder_;
};

TEST_F(OptiOdomTest, PlaysEachRunOfATreeAsALegAndIgnoresOtherFiles) {
  WriteSet("a", "0,0,0,0,0,0\n0.05,1,0,0,5,7\n");
  WriteSet("b", "0,0,0,0,0,0\n0.05,2,3,0.5,10,20\n0.1,2,3,0.5,1,2\n");
  WriteSet("c", "0,0,0,0,0,0,0\n", "omni3");
  folder_.Write("square/b/b_run-01_odo.csv", "1,2\n");
  folder_.Write("square/b/b.csv", "1,2\n");
  const Played log(folder_.path());

  const std::vector<LegStart> legs = log.All<LegStart>();
  ASSERT_EQ(legs.size(), 2);
  EXPECT_EQ(legs[1].name, "square/b/run-01");
  EXPECT_EQ(legs[1].wheels, (WheelGeometry{0.2, 0.082, 0.081, 640}));
  EXPECT_EQ(legs[1].square_side_m, 1.5);
  EXPECT_EQ(log.All<WheelTicks>().back().right, 11);
  EXPECT_EQ(log.All<WheelTicks>().back().left, 22);
  EXPECT_THAT(log.TruthAt(0.05), PoseNear(MakePlanarPose(2, 3, 0.5), 1e-12, 1e-7));
  EXPECT_THAT(log.warnings, ElementsAre(AllOf(HasSubstr("another drive"), HasSubstr("c_meta"))));
  EXPECT_EQ(Played(folder_ / "square/b/b_run-01.csv").All<LegStart>().at(0).name, "b/run-01");
}

TEST_F(OptiOdomTest, CountsFaultsAndLosesNoTicksToThem) {
  WriteSet("a",
           "0,0,0,0,0,0\n0.05,nan,0,0,1,1\n0.1,0,0,0,1,1\n0.08,0,0,0,1,1\n0.15,0,0,0,1,1\n"
           "3,0,0,0,1,1\n");
  const Played log(folder_.path());
  EXPECT_EQ(log.All<WheelTicks>().back().left, 5);
  EXPECT_EQ(log.All<PoseFix>().size(), 4);
  EXPECT_THAT(log.warnings, ElementsAre(AllOf(HasSubstr("NaN"), HasSubstr(".csv:2")),
                                        AllOf(HasSubstr("not advance"), HasSubstr(".csv:4")),
                                        AllOf(HasSubstr("gaps"), HasSubstr(".csv:6"))));
}

TEST_F(OptiOdomTest, RefusesWhatCannotBePlayed) {
  WriteSet("a", "5,0,0,0,0,0\n0,0,0,0,0,0\n");
  EXPECT_THAT(RefusalOf(folder_.path()), HasSubstr("a_run-01.csv:2: time runs backwards"));
  WriteSet("a", "");
  EXPECT_THAT(RefusalOf(folder_.path()), HasSubstr("a_run-01.csv has no rows"));
  folder_.Write("square/a/a_metadata.csv", "type,diff\nLi,200\n");
  EXPECT_THAT(RefusalOf(folder_.path()), HasSubstr("row 'Li'"));
}

TEST(OptiOdom, RealRunsGiveThePublishedUncalibratedError) {
  SKIP_WITHOUT_DATA("optiodom-diff");
  const Played log(test::DataPath("optiodom-diff"));
  EXPECT_EQ(log.All<LegStart>().size(), 43);
  EXPECT_THAT(log.warnings, IsEmpty());

  constexpr double kMetresPerTick = pi * 0.084 / 2796.8;
  Pose pose = Pose::Identity();
  WheelTicks last;
  double end_error_m = 0;
  double worst_m = 0;
  for (const Sample& sample : log.samples) {
    if (const auto* ticks = std::get_if<WheelTicks>(&sample.data)) {
      const double left = (ticks->left - last.left) * kMetresPerTick;
      const double right = (ticks->right - last.right) * kMetresPerTick;
      const Pose half_turn = MakePlanarPose(0, 0, (right - left) / 0.2 / 2);
      pose = pose * half_turn * MakePlanarPose((left + right) / 2, 0, 0) * half_turn;
      last = *ticks;
    } else if (const auto* fix = std::get_if<PoseFix>(&sample.data)) {
      end_error_m = (fix->world_from_base.translation() - pose.translation()).norm();
    } else {
      worst_m = std::max(worst_m, end_error_m);
      pose = Pose::Identity();
      last = {};
    }
  }
  EXPECT_NEAR(std::max(worst_m, end_error_m), 0.15530, 1e-5);
}

class MrclamTest : public testing::Test {
 protected:
  MrclamTest() {
    folder_.Write("Barcodes.dat", "# Subject Barcode\n 1 \t 5\n 6 \t 63\n");
    folder_.Write("Landmark_Groundtruth.dat", " 6 \t 1.5 \t -2 \t 0.001 \t 0.001\n");
    folder_.Write("Robot2_Odometry.dat", fmt::format("100 1 1\n{:.9f} 0 0\n", 100 + pi / 2));
    folder_.Write("Robot2_Measurement.dat", "101 63 2 0.1\n101 5 3 -0.2\n101 99 1 0\n");
  }

  test::TempFolder folder_;
};

TEST_F(MrclamTest, IntegratesSpeedsAndNamesSightingsByTheirBarcodes) {
  const Played log(folder_.path());
  EXPECT_TRUE(std::ranges::is_sorted(log.samples, {}, &Sample::time));
  EXPECT_THAT(log.All<Odometry>().back().start_from_base,
              PoseNear(MakePlanarPose(1, 1, pi / 2), 1e-8, 1e-7));
  const std::vector<Sighting> seen = log.All<Sightings>().at(0).seen;
  ASSERT_EQ(seen.size(), 2);
  EXPECT_EQ(seen[0].name, "6");
  EXPECT_EQ(seen[1].name, "robot1");
  EXPECT_NEAR(seen[1].range_m * std::cos(seen[1].bearing_rad), 3, 1e-12);
  EXPECT_THAT(log.warnings, ElementsAre(HasSubstr("unknown barcodes, left out: 1")));
  EXPECT_EQ(log.rig->truth(), nullptr);

  Knowledge knowledge{.map = {.starts = {{.name = "robot"}}}};
  knowledge.Adopt(log.rig->givens());
  EXPECT_EQ(knowledge.map.FindLandmark("6")->position_m, Eigen::Vector2d(1.5, -2));
  EXPECT_THAT(knowledge.map.starts, IsEmpty());
}

TEST_F(MrclamTest, AsksWhichOfSeveralRobots) {
  folder_.Write("Robot4_Odometry.dat", "7 0 0\n");
  EXPECT_THAT(RefusalOf(folder_.path()), HasSubstr("robot 2, 4: choose"));
  EXPECT_THAT(RefusalOf(folder_.path(), "robot: 3"), HasSubstr("robot 2, 4: choose"));
  EXPECT_EQ(Played(folder_.path(), "robot: 4").samples.size(), 1);
}

TEST(Mrclam, RealLogHasItsKnownSize) {
  SKIP_WITHOUT_DATA("mrclam6-robot3");
  const Played log(test::DataPath("mrclam6-robot3"));
  std::size_t sightings = 0;
  for (const Sightings& batch : log.All<Sightings>()) sightings += batch.seen.size();
  EXPECT_EQ(sightings, 4348 + 1277);
  EXPECT_THAT(log.warnings, testing::Contains(HasSubstr("unknown barcodes, left out: 2")));
  EXPECT_NE(log.rig->truth(), nullptr);
}

class CsvLogTest : public testing::Test {
 protected:
  std::filesystem::path Write(std::string_view text) { return folder_.Write("log.csv", text); }

  // A wheel of 1 m round with 1000 ticks.
  static std::string Layout(std::string_view more = "") {
    return fmt::format(
        "csv: {{wheel_separation: 0.3, wheel_diameter: {}, ticks_per_turn: 1000, {}}}", 1 / pi,
        more);
  }

  test::TempFolder folder_;
};

TEST_F(CsvLogTest, EveryWheelUnitGivesTheSameTicks) {
  // Half a turn in 2 s.
  for (const auto& [unit, reading] :
       std::vector<std::pair<std::string, double>>{{"ticks", 500},
                                                   {"tick-steps", 500},
                                                   {"rad", pi},
                                                   {"ticks/s", 250},
                                                   {"rad/s", pi / 2},
                                                   {"rpm", 15},
                                                   {"m/s", 0.25},
                                                   {"mm/s", 250}}) {
    const Played log(Write(fmt::format("time,left,right\n0,0,0\n2,{0},-{0}\n", reading)),
                     Layout("reverse_right: true, wheel_unit: " + unit));
    EXPECT_NEAR(log.All<WheelTicks>().back().left, 500, 1e-9) << unit;
    EXPECT_NEAR(log.All<WheelTicks>().back().right, 500, 1e-9) << unit;
  }
}

TEST_F(CsvLogTest, UnwrapsCountersBothWaysAndSaysWhenItShouldHave) {
  const auto file = Write("time,left,right\n0,65530,-32760\n0.02,4,32766\n");
  const WheelTicks ticks = Played(file, Layout("counter_bits: 16")).All<WheelTicks>().back();
  EXPECT_EQ(ticks.left, 10);
  EXPECT_EQ(ticks.right, -10);
  EXPECT_THAT(RefusalOf(file, Layout()), AllOf(HasSubstr("log.csv:3"), HasSubstr("counter_bits")));
}

TEST_F(CsvLogTest, ReadsASpreadsheetsExportWithItsOwnNamesAndUnits) {
  const Played log(
      Write("\xEF\xBB\xBFMy run\r\n\r\nStamp;PX;PY;Yaw\r\nms;cm;cm;deg\r\n1700000000000;0;0;0\r\n"
            "1700000000500;12,5;0;90\r\n"),
      "csv: {time: stamp, time_unit: ms, x: px, y: 3, heading: Yaw, length_unit: cm, "
      "angle_unit: deg}");
  const Odometry last = log.All<Odometry>().back();
  EXPECT_EQ(log.samples.back().time, std::chrono::milliseconds(1'700'000'000'500));
  EXPECT_THAT(last.start_from_base, PoseNear(MakePlanarPose(0.125, 0, pi / 2), 1e-12, 1e-7));
  EXPECT_NEAR(last.turn_rad_per_s, pi, 1e-9);
  EXPECT_EQ(log.rig->truth(), nullptr);
}

TEST_F(CsvLogTest, RunsBecomeLegsAndPosesBesideWheelsAreMeasured) {
  const Played log(Write("run,time,left,right,gyro,x,y,heading\n"
                         "cw,0,100,100,0.5,0,0,0\ncw,5,200,200,0.5,,,\n"
                         "ccw,0,900,900,0.5,7,8,0\nccw,5,950,950,0.5,7,9,0\n"),
                   Layout());
  EXPECT_EQ(log.All<LegStart>().at(1).name, "ccw");
  EXPECT_EQ(log.All<WheelTicks>().back().left, 50);
  EXPECT_EQ(log.All<GyroRate>().size(), 4);
  EXPECT_EQ(log.All<PoseFix>().size(), 3);
  EXPECT_EQ(log.TruthAt(5).translation().y(), 9);
  EXPECT_THAT(log.warnings, IsEmpty());
}

TEST_F(CsvLogTest, NamesWhatItLacks) {
  const auto file = Write("time,left,right\n0,0,0\n");
  EXPECT_THAT(RefusalOf(file), HasSubstr("recording.csv.wheel_separation"));
  EXPECT_THAT(RefusalOf(file, Layout("left: lefft")), HasSubstr("did you mean 'left'"));
  EXPECT_THAT(RefusalOf(file, Layout("left: 9")), HasSubstr("no column '9'"));
  EXPECT_THAT(Played(Write("time,x,y,heading,right\n0,0,0,0,0\n")).warnings,
              ElementsAre(HasSubstr("no column is headed 'left'")));
  EXPECT_THAT(RefusalOf(Write("0,0,0\n")), HasSubstr("recording.csv.time"));
  EXPECT_THAT(RefusalOf(Write("time,left,right\nnan,0,0\n"), Layout()), HasSubstr("no row with"));
  EXPECT_THAT(RefusalOf(Write("time,left,right\n1e18,0,0\n"), Layout()), HasSubstr("time_unit"));
}

}  // namespace
}  // namespace skopos::recording
