#include <fmt/format.h>
#include <gmock/gmock.h>

#include <numbers>

#include "cli/program.hpp"
#include "skopos/core/detail/text.hpp"

namespace skopos::test {
namespace {

namespace fs = std::filesystem;
using std::numbers::pi;
using testing::ContainsRegex;
using testing::HasSubstr;
using testing::Not;
using Words = std::vector<std::string>;

class OdometryTest : public testing::Test {
 protected:
  const Outcome& Run(const std::string& scenario, Words flags = {},
                     const std::string& out = "run") {
    flags.insert(flags.begin(), {"run", scenario, "--out", out, "--threads", "1"});
    return outcome = place.Skopos(flags);
  }

  runner::Metrics Pass(const std::string& scenario, const Words& flags = {},
                       const std::string& out = "run") {
    EXPECT_EQ(Run(scenario, flags, out).status, 0) << outcome.out << outcome.err;
    return place.Record(out).metrics;
  }

  std::string Refusal(const std::string& scenario, const Words& flags) {
    EXPECT_EQ(Run(scenario, flags).status, 2) << outcome.out;
    return outcome.err;
  }

  // One short pass by tape measure, on a base that is the size it says.
  const Outcome& Answer(std::string_view answers) {
    place.Write("answers.txt", answers);
    place.Write("tape.yaml",
                "version: 1\nrig: {bases: {robot: {}}}\n"
                "pipeline: [{use: umbmark, side: 1, runs: 1, passes: 1}]\n");
    return outcome = place.Run(
               {"/bin/sh", "-c", "\"$0\" run tape.yaml --out run <answers.txt", BuiltProgram()});
  }

  // Two legs round a square, one each way, by a base whose wheels are 202 mm apart and not 200.
  Words OwnTable() {
    std::string rows = "run,time,left,right,x,y,heading\n";
    for (const double way : {-1.0, 1.0}) {
      Pose pose = MakePlanarPose(2, 1, 0.5);
      Eigen::Vector2d wheels_m = Eigen::Vector2d::Zero();
      for (int row = 0; row <= 4 * 60; ++row) {
        rows +=
            fmt::format("{},{},{},{},{},{},{}\n", way < 0 ? "../cw" : "ccw", row * 0.1,
                        wheels_m[0] / 0.04, wheels_m[1] / 0.04, pose(0, 3), pose(1, 3), Yaw(pose));
        const bool turns = row % 60 >= 50;
        wheels_m +=
            turns ? Eigen::Vector2d(-way * pi / 200, way * pi / 200) : Eigen::Vector2d(0.03, 0.03);
        pose = pose *
               (turns ? MakePlanarPose(0, 0, way * pi / 20 / 1.01) : MakePlanarPose(0.03, 0, 0));
      }
    }
    return {"--replay", place.Write("log.csv", rows), "--set",
            "recording.csv={wheel_unit: rad, wheel_separation: 0.2, wheel_diameter: 0.08}"};
  }

  Workplace place;
  Outcome outcome;
};

TEST_F(OdometryTest, WithoutErrorsDeadReckoningEndsWithinATenthOfAPerCent) {
  for (const std::string model : {"kobuki", "create2"}) {
    auto metrics = Pass("dead-reckoning", {"--set", "world.floor.roughness=0", "--set",
                                           "rig.bases.robot.model=" + model});
    EXPECT_LT(metrics.at("robot.end_error_percent"), 0.1);
    EXPECT_NEAR(metrics.at("robot.distance_m"), 1.5 + 1.6 * pi + 1 + 3.5 + 6 + std::sqrt(5), 0.15);
    EXPECT_EQ(metrics.at("encoder-check.faults"), 0);
  }
}

TEST_F(OdometryTest, ARouteIntoAWallStopsAndSaysWhy) {
  Run("dead-reckoning", {"--set", "route.path=[{straight: 9}]"});
  EXPECT_THAT(outcome.out, HasSubstr("bumper is pressed"));
  EXPECT_LT(place.Record("run").metrics.at("robot.end_error_m"), 0.2);
}

TEST_F(OdometryTest, UmbmarkSettlesAndItsTableGivesTheSameSizesAgain) {
  const std::string errors =
      "world.robots.robot={separation_scale: 0.99, "
      "left_diameter_scale: 1.01, right_diameter_scale: 0.99}";
  const auto driven = Pass("umbmark", {"--set", errors});
  EXPECT_GT(driven.at("umbmark.passes"), 1);
  EXPECT_NEAR(driven.at("calibration.wheel_separation_mm"), 227.7, 0.002 * 230);
  EXPECT_NEAR(driven.at("calibration.left_wheel_diameter_mm"), 70.7, 0.002 * 70);
  EXPECT_NEAR(driven.at("calibration.right_wheel_diameter_mm"), 69.3, 0.002 * 70);
  EXPECT_THAT(ReadFile(place / "run/report.html"), ContainsRegex("ccw, before.*ccw, after"));

  const auto read = Pass(
      "umbmark", {"--set", "umbmark.offsets=run/estimate/umbmark.csv", "--set", errors}, "again");
  EXPECT_NEAR(read.at("calibration.wheel_separation_mm"),
              driven.at("calibration.wheel_separation_mm"), 0.02);
}

TEST_F(OdometryTest, TheExtendedTestFindsTheTurnThatTenCablesMake) {
  // Over a cable of radius 10 mm, the hub swings on 45 mm until it is 10 mm higher, and down again.
  const double swing_rad = std::acos(35.0 / 45);
  const double turn_deg = ToDegrees(2 * 45 * (swing_rad - std::sin(swing_rad)) / 230);
  EXPECT_NEAR(Pass("umbmark-extended").at("umbmark.bump_error_deg"), 20 * turn_deg, 4 * turn_deg);
}

TEST_F(OdometryTest, UmbmarkAsksForTheTapeMeasureAndAgainAfterASlip) {
  EXPECT_EQ(Answer("\n1 0\n1010 0\n\nabout ten\n-20, -20\r\n\n-20,0 20").status, 0) << outcome.err;
  EXPECT_THAT(outcome.out, HasSubstr("too far from its aim, 1000 0"));
  EXPECT_THAT(outcome.out, HasSubstr("'about ten' is not such numbers"));
  // Each corner fell short by 10 mrad, although the wheels are 1 % larger.
  const auto metrics = place.Record("run").metrics;
  EXPECT_NEAR(metrics.at("calibration.left_wheel_diameter_mm"), 70.7, 0.15);
  EXPECT_NEAR(metrics.at("calibration.wheel_separation_mm"), 230 * 1.01 * (1 + 0.02 / pi), 0.6);

  EXPECT_EQ(Answer("\n1000 0\n").status, 2);
  EXPECT_THAT(outcome.err, HasSubstr("the input ended"));
}

TEST_F(OdometryTest, UmbmarkReadsASpreadsheetOfOffsetsAndNamesWhatIsWrongWithOne) {
  place.Write("own.yaml",
              "version: 1\nrig: {bases: {robot: {wheel_separation: 0.2, wheel_diameter: 0.084}}}\n"
              "pipeline: [{use: umbmark, side: 1.7, offsets: ends.csv}]\n");
  place.Write(
      "ends.csv",
      "\xEF\xBB\xBFTuesday\r\nDirection;X_mm;Y_mm\r\nCW;-15,32;-16,92\r\n\r\nCCW;-67,15;79,89\r\n");
  EXPECT_NEAR(Pass("own.yaml").at("calibration.wheel_separation_mm"), 201.556, 0.002);

  place.Write("ends.csv", "run,x,y\ncw,-0.01,0\ncw,-0.02,0\n");
  EXPECT_THAT(Refusal("own.yaml", {}), HasSubstr("every square goes clockwise"));
  place.Write("ends.csv", "run,x,y\ncw,-15,-17\nccw,-67,80\n");
  EXPECT_THAT(Refusal("own.yaml", {}), HasSubstr("check their units"));
  place.Write("ends.csv", "run,x,y\ncw,0,0\nleft,0,0\n");
  EXPECT_THAT(Refusal("own.yaml", {}), HasSubstr("ends.csv:3"));
  place.Write("ends.csv", "run,x (mm),y (mm),side\ncw,1,2,\nccw,1,2,1.7\n");
  EXPECT_THAT(Refusal("own.yaml", {}), HasSubstr("ends.csv:2"));
  place.Write("ends.csv", "run,x,y\ncw,nan,0\nccw,0,0\n");
  EXPECT_THAT(Refusal("own.yaml", {}), HasSubstr("ends.csv:2"));
}

TEST_F(OdometryTest, ACalibrationThatIsLoadedMendsDeadReckoning) {
  const auto fitted = Pass("calibrate", {}, "fit");
  EXPECT_LT(fitted.at("calibration.max_error_sigmas"), 4);
  EXPECT_THAT(outcome.out, HasSubstr("most error comes from the wheels"));
  EXPECT_THAT(ReadFile(place / "fit/estimate/ros2_control.yaml"),
              HasSubstr(fmt::format("wheel_separation_multiplier: {:.6f}",
                                    fitted.at("calibration.wheel_separation_mm") / 230)));

  Run("calibrate", {"--set", "calibration.wheels=fit/estimate/calibration.yaml"});
  EXPECT_EQ(outcome.status, 0) << outcome.out;
  EXPECT_LT(place.Record("run").metrics.at("robot.position_error_m.rmse"),
            fitted.at("robot.position_error_m.rmse") / 4);
}

TEST_F(OdometryTest, CalibratesOnlineFromALaser) {
  const auto metrics = Pass("calibrate-online");
  EXPECT_GT(metrics.at("dead-reckoning.robot.position_error_m.rmse"), 0.5);
  EXPECT_LT(metrics.at("calibration.max_error_sigmas"), 4);
}

TEST_F(OdometryTest, CalibratesOnlineFromDepth) {
  EXPECT_GT(Pass("calibrate-online-depth").at("calibrate-online.matched"), 50);
}

TEST_F(OdometryTest, AUsersOwnLegsAreWrittenScoredAndCalibratedBothWays) {
  const Words table = OwnTable();
  EXPECT_NEAR(Pass("umbmark", table).at("calibration.wheel_separation_mm"), 202, 0.1);
  const auto metrics = Pass("calibrate", table);
  EXPECT_THAT(outcome.out, Not(HasSubstr("stopped")));
  EXPECT_NEAR(metrics.at("calibration.wheel_separation_mm"), 202, 0.01);
  EXPECT_EQ(metrics.at("legs.count"), 2);
  EXPECT_NEAR(metrics.at("legs.end_error_deg.max"), 360 - 360 / 1.01, 1e-3);
  EXPECT_NEAR(1000 * metrics.at("legs.end_error_m.max"),
              metrics.at("calibrate.before.worst_end_error_mm"), 0.01);
  for (const std::string folder : {"run/estimate/", "run/truth/"}) {
    EXPECT_EQ(ReadFile(place / (folder + "robot.txt")), ReadFile(place / (folder + "legs/cw.txt")));
    EXPECT_EQ(detail::Split(detail::Trim(ReadFile(place / (folder + "legs/ccw.txt"))), '\n').size(),
              241);
  }
}

TEST_F(OdometryTest, WrongEncodersAreRefusedOrWarnedOfByName) {
  Words flags = OwnTable();
  flags.insert(flags.end(), {"--set", "recording.csv.reverse_right=true"});
  EXPECT_THAT(Refusal("calibrate", flags), HasSubstr("the right encoder is reversed"));
  EXPECT_FALSE(fs::exists(place / "run/estimate/calibration.yaml"));
  flags.back() = "recording.csv.left=right";
  flags.insert(flags.end(), {"--set", "recording.csv.right=left"});
  EXPECT_THAT(Refusal("umbmark", flags), HasSubstr("encoders are swapped"));
  EXPECT_THAT(Run("dead-reckoning", flags).err, HasSubstr("encoders are swapped"));
}

TEST_F(OdometryTest, RealSquaresGiveThePublishedUmbmarkSizes) {
  SKIP_WITHOUT_DATA("optiodom-diff");
  Pass("umbmark", {"--replay", DataPath("optiodom-diff/square/231220200029")});
  const Setting file = Setting::Load(place / "run/estimate/calibration.yaml");
  EXPECT_NEAR(file.Near("wheel_separation").AsNumber(), 0.201556, 1e-6);
  EXPECT_NEAR(file.Near("right_wheel_diameter").AsNumber(), 0.083962, 1e-6);
  EXPECT_NEAR(file.Near("left_wheel_diameter").AsNumber(), 0.084038, 1e-6);
  EXPECT_THAT(Refusal("umbmark", {"--replay", DataPath("optiodom-diff/circular/250620202104")}),
              HasSubstr("no run goes round a square"));
}

TEST_F(OdometryTest, RealRunsEndWithinFiftyMillimetresOnceCalibrated) {
  SKIP_WITHOUT_DATA("optiodom-diff");
  const auto fitted = Pass("calibrate", {"--replay", DataPath("optiodom-diff")}, "fit");
  EXPECT_NEAR(fitted.at("legs.end_error_m.max"), 0.1553, 1e-4);
  const auto checked = Pass("dead-reckoning", {"--replay", DataPath("optiodom-diff"), "--set",
                                               "calibration.wheels=fit/estimate/calibration.yaml"});
  EXPECT_EQ(checked.at("legs.count"), 43);
  EXPECT_LT(checked.at("legs.end_error_m.max"), 0.05);
  EXPECT_EQ(checked.at("encoder-check.faults"), 0);
}

}  // namespace
}  // namespace skopos::test
