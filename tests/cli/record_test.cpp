#include <gmock/gmock.h>

#include <csignal>

#include "cli/small_scenarios.hpp"

namespace skopos::test {
namespace {

namespace fs = std::filesystem;
using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

class Record : public testing::Test {
 protected:
  Outcome Run(const std::string& scenario, const std::string& out,
              std::vector<std::string> flags) const {
    flags.insert(flags.begin(), {"run", scenario, "--out", out, "--no-report", "--threads", "1"});
    return here.Skopos(flags);
  }

  // The replay is told neither the seed nor the first run's other flags.
  void ExpectExactReplay(const std::string& scenario, std::vector<std::string> flags) const {
    flags.insert(flags.end(), {"--seed", "5", "--record", "run.mcap"});
    const Outcome first = Run(scenario, "first", flags);
    ASSERT_EQ(first.status, 0) << first.err;
    const Outcome again = Run(scenario, "again", {"--replay", "run.mcap"});
    ASSERT_EQ(again.status, 0) << again.err;
    EXPECT_EQ(again.err, "");
    EXPECT_EQ(here.Contents("again/estimate"), here.Contents("first/estimate"));
    EXPECT_EQ(here.Contents("again/truth"), here.Contents("first/truth"));
    EXPECT_EQ(here.Record("again").metrics, here.Record("first").metrics);
    EXPECT_GT(here.Record("again").metrics.size(), 10);
  }

  std::vector<std::string> EndlessRecording() const {
    return {BuiltProgram(), "run",   drive,      "--set",   "route.laps=1000",
            "--out",        "first", "--record", "run.mcap"};
  }

  // What is left must be the start of the same run.
  void ExpectReplayOfTheStart() const {
    const Outcome again = Run(drive, "again", {"--replay", "run.mcap"});
    EXPECT_EQ(again.status, 0);
    EXPECT_THAT(again.err, HasSubstr("warning: " + (here / "run.mcap").string() + " is cut short"));
    const std::string path = ReadFile(here / "again/estimate/robot.txt");
    EXPECT_GT(path.size(), 2000);
    EXPECT_EQ(path.substr(0, 2000), ReadFile(here / "first/estimate/robot.txt").substr(0, 2000));
  }

  Workplace here;
  std::string plug = WriteSmallPlug(here);
  std::string drive = WriteSmallDrive(here);
};

TEST_F(Record, ACameraRunReplaysToTheSameBytesAndScores) {
  ExpectExactReplay(plug, {"--duration", "0.25"});
}

TEST_F(Record, ARobotRunReplaysToTheSameBytesAndScores) { ExpectExactReplay(drive, {}); }

TEST_F(Record, FaultsAreInTheRecordingAndDoNotBefallItTwice) {
  ExpectExactReplay(
      here.Write("faulty.yaml", "extends: small-plug.yaml\nfaults: {drop: {share: 0.4}}"), {});
}

TEST_F(Record, TheCalibrationThatTheStagesWereToldIsKept) {
  here.Write("wheels.yaml",
             "wheel_separation: 0.24\nleft_wheel_diameter: 0.071\nright_wheel_diameter: 0.069\n");
  ExpectExactReplay(drive, {"--set", "calibration.wheels=wheels.yaml"});
}

TEST_F(Record, AReplayCanBeRecordedInPart) {
  ASSERT_EQ(Run(drive, "whole", {"--record", "whole.mcap"}).status, 0);
  ExpectExactReplay(drive, {"--replay", "whole.mcap", "--start", "0.5", "--duration", "1"});
  EXPECT_THAT(here.Skopos({"describe", "run.mcap"}).out, HasSubstr("made by Skopos, 1.00 s"));
}

TEST_F(Record, NeverOverwritesUnaskedNorWhatItReads) {
  here.Write("run.mcap", "precious");
  const Outcome refused = Run(drive, "first", {"--record", "run.mcap"});
  EXPECT_EQ(refused.status, 2);
  EXPECT_THAT(refused.err, HasSubstr("--overwrite"));
  EXPECT_EQ(ReadFile(here / "run.mcap"), "precious");
  EXPECT_FALSE(fs::exists(here / "first"));

  EXPECT_EQ(Run(drive, "first", {"--record", "run.mcap", "--overwrite"}).status, 0);
  EXPECT_THAT(
      Run(drive, "again", {"--replay", "run.mcap", "--record", "./run.mcap", "--overwrite"}).err,
      HasSubstr("belongs to the recording that is read"));
}

TEST_F(Record, WhatKillLeavesPlaysWithAWarning) {
  const auto process = here.Start(EndlessRecording());
  ASSERT_TRUE(AppearsSoon(here / "first/estimate/robot.txt"));
  while (fs::file_size(here / "run.mcap") < 300'000 &&
         !process->WaitFor(std::chrono::milliseconds(5))) {
  }
  process->Signal(SIGKILL);
  ASSERT_EQ(here.Finish(*process).status, 128 + SIGKILL);
  ExpectReplayOfTheStart();
}

// A limit on the size of files stands in for the disk's end.
TEST_F(Record, AFullDiskEndsTheRunAndWhatIsLeftPlays) {
  std::vector<std::string> command = EndlessRecording();
  command.insert(command.begin(), {"prlimit", "--fsize=2000000"});
  const Outcome first = here.Run(command);
  EXPECT_EQ(first.status, 3);
  EXPECT_THAT(first.err,
              HasSubstr("cannot write run.mcap: File too large; what was recorded before is kept"));
  ExpectReplayOfTheStart();
}

TEST_F(Record, AFailureAtTheVeryEndIsNotLost) {
  const Outcome first = here.Run({"prlimit", "--fsize=20000", BuiltProgram(), "run", drive,
                                  "--duration", "0.5", "--no-report", "--record", "run.mcap"});
  EXPECT_EQ(first.status, 3);
  EXPECT_THAT(first.err, HasSubstr("cannot write run.mcap"));
}

TEST_F(Record, DescribeSaysWhatIsThereAndWhatCanRun) {
  ASSERT_EQ(Run(drive, "first", {"--record", "run.mcap", "--seed", "4"}).status, 0);
  const std::string text = here.Skopos({"describe", "run.mcap"}).out;
  EXPECT_THAT(text, AllOf(HasSubstr("small-drive, seed 4"), HasSubstr("/robot/cmd_vel"),
                          HasSubstr("robot-pose of robot")));
  const std::size_t split = text.find("Those that do not");
  EXPECT_THAT(text.substr(0, split),
              AllOf(HasSubstr("dead-reckoning"), Not(HasSubstr("guidance"))));
  EXPECT_THAT(text.substr(split), HasSubstr("guidance"));

  const Outcome refused = Run("guidance", "again", {"--replay", "run.mcap"});
  EXPECT_EQ(refused.status, 2);
  EXPECT_THAT(refused.err, AllOf(HasSubstr("no camera"), HasSubstr("Its topics: "),
                                 HasSubstr("/robot/scan (LaserScan)")));
}

}  // namespace
}  // namespace skopos::test
