#include <gmock/gmock.h>

#include <filesystem>

#include "cli/program.hpp"

namespace skopos::test {
namespace {

using testing::HasSubstr;

class Localisation : public testing::Test {
 protected:
  runner::Metrics Run(std::vector<std::string> arguments, const std::string& out = "run") {
    arguments.insert(arguments.begin(), {"run", "--threads", "1", "--out", out});
    const Outcome outcome = here.Skopos(arguments);
    EXPECT_EQ(outcome.status, 0) << outcome.out << outcome.err;
    return here.Record(out).metrics;
  }

  Workplace here;
};

TEST_F(Localisation, AGyroBeatsTheWheelsAlone) {
  const runner::Metrics metrics = Run({"gyro-fusion"});
  EXPECT_LT(5 * metrics.at("robot.end_error_m"), metrics.at("dead-reckoning.robot.end_error_m"));
  EXPECT_GT(metrics.at("gyro-ekf.slips"), 0);
  const std::string report = ReadFile(here / "run/report.html");
  EXPECT_THAT(report, HasSubstr("Paths from above"));
  EXPECT_THAT(report, HasSubstr(">dead-reckoning</text>"));
}

TEST_F(Localisation, ACompassIsUsedAtItsOwnRate) {
  EXPECT_NEAR(Run({"multirate"}).at("multirate-ekf.nis.heading.mean"), 1, 0.45);
}

TEST_F(Localisation, EachOfGoelsEstimatorsBeatsTheOneBefore) {
  const runner::Metrics metrics = Run({"gps"});
  const std::string error = ".robot.position_error_m.rmse";
  EXPECT_LT(metrics.at("calibrated" + error), metrics.at("raw" + error));
  EXPECT_LT(metrics.at("kalman" + error), metrics.at("calibrated" + error));
}

TEST_F(Localisation, TheLandmarkEkfRejectsWrongNamesAndNoMore) {
  const runner::Metrics metrics = Run({"localise"});
  EXPECT_NEAR(metrics.at("landmark-ekf.nis.sightings.mean"), 2, 0.25);
  EXPECT_NEAR(metrics.at("landmark-ekf.nis.sightings.coverage"), 0.97, 0.025);
}

TEST_F(Localisation, GlobalFiltersReportAKidnapAndRecover) {
  for (const char* scenario : {"multi-hypothesis", "monte-carlo", "monte-carlo-laser"}) {
    Run({scenario}, scenario);
    EXPECT_THAT(ReadFile(here / scenario / "estimate/events.csv"),
                testing::ContainsRegex("\n3[0-9.]+,lost,robot\n3[0-9.]+,found,robot\n"))
        << scenario;
  }
}

TEST_F(Localisation, CooperationBeatsEachRobotAlone) {
  for (const char* scenario : {"cooperative", "leapfrog"}) {
    const runner::Metrics metrics = Run({scenario}, scenario);
    for (const char* robot : {"alpha", "beta", "gamma"}) {
      const std::string error = fmt::format("robots.{}.position_error_m.rmse", robot);
      EXPECT_LT(metrics.at(error), metrics.at("dead-reckoning." + error)) << scenario << robot;
    }
  }
}

TEST_F(Localisation, PrintedMarkersPlaceTheRobot) {
  EXPECT_GT(Run({"markers", "--duration", "3"}).at("markers.sightings"), 100);
}

TEST_F(Localisation, WritesPagesOfMarkersButNotOverOthers) {
  EXPECT_EQ(here.Skopos({"markers", "0", "7", "--size", "0.12", "--out", "pages"}).status, 0);
  EXPECT_THAT(ReadFile(here / "pages/marker-7.svg"), HasSubstr("must measure 120 mm"));
  EXPECT_THAT(here.Skopos({"markers", "8", "7", "--out", "pages"}).err, HasSubstr("there already"));
  EXPECT_THAT(here.Skopos({"markers", "8", "250", "--out", "pages"}).err, HasSubstr("249"));
  EXPECT_EQ(here.Skopos({"markers", "8", "--size", "160", "--out", "pages"}).status, 2);
  EXPECT_EQ(here.Contents("pages").size(), 2);
}

TEST_F(Localisation, WarnsIfItNeverFindsTheStart) {
  const Outcome outcome = here.Skopos(
      {"run", "localise", "--duration", "1", "--set", "rig.bases.robot.sightings.max_range=0.1"});
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.err, HasSubstr("never found out where 'robot' is"));
}

TEST_F(Localisation, FindsItsOwnStartOnMrclamWithOrWithoutTheTruth) {
  SKIP_WITHOUT_DATA("mrclam6-robot3");
  const runner::Metrics metrics = Run({"localise", "--replay", DataPath("mrclam6-robot3")});
  EXPECT_LT(metrics.at("robot.position_error_m.rmse"), 0.11);
  EXPECT_GT(metrics.at("robot.coverage"), 0.99);

  for (const auto& file : std::filesystem::directory_iterator(DataPath("mrclam6-robot3"))) {
    const std::filesystem::path name = file.path().filename();
    if (name != "Robot3_Groundtruth.dat") here.Write("blind" / name, ReadFile(file));
  }
  Run({"localise", "--replay", "blind"}, "again");
  EXPECT_TRUE(here.Contents("run/estimate") == here.Contents("again/estimate"));
}

}  // namespace
}  // namespace skopos::test
