#include <fmt/format.h>
#include <gmock/gmock.h>

#include "cli/small_scenarios.hpp"
#include "skopos/recording/detail/contents.hpp"
#include "support/matchers.hpp"
#include "support/outside_tools.hpp"

// Our files in programs that we did not write, and theirs in ours.
namespace skopos::test {
namespace {

namespace fs = std::filesystem;
using testing::EndsWith;
using testing::HasSubstr;

class OutsideReaders : public testing::Test {
 protected:
  OutsideReaders() {
    here.environment = {{"HOME", here.path()}, {"NODE_PATH", OutsideTool(kNodeModules)}};
  }

  std::string Output(const std::vector<std::string>& command) const {
    const Outcome outcome = here.Run(command);
    EXPECT_EQ(outcome.status, 0) << outcome.out << outcome.err;
    return outcome.out;
  }

  std::string Python(const std::string& script, const fs::path& argument) const {
    return Output({OutsideTool(kOutsidePython), SourcePath("tests/outside") / script, argument});
  }

  // Between them, they have every topic that we write.
  std::vector<fs::path> OurFiles() const {
    Output({BuiltProgram(), "run", WriteSmallDrive(here), "--record", "drive.mcap", "--no-report"});
    Output({BuiltProgram(), "export", WriteSmallPlug(here), "labelled.mcap", "--to", "mcap"});
    return {here / "drive.mcap", here / "labelled.mcap",
            SourcePath("tests/recording/samples/version-1.mcap")};
  }

  static std::string CountMessages(const fs::path& file) {
    std::uint64_t count = 0;
    for (const auto& stream : recording::OpenWithContents(file).contents.streams)
      count += *stream.count;
    return fmt::format("{} messages\n", count);
  }

  Workplace here;
};

TEST_F(OutsideReaders, RosbagsDecodesEveryMessageOfOurs) {
  SKIP_WITHOUT_TOOL(kOutsidePython);
  std::string topics;
  for (const fs::path& file : OurFiles()) {
    topics += Python("read_with_rosbags.py", file);
    EXPECT_THAT(topics, EndsWith(CountMessages(file)));
  }
  for (const char* type : {"/Image", "/CameraInfo", "nav_msgs/msg/Odometry", "/JointState", "/Imu",
                           "/LaserScan", "/TFMessage", "/TwistStamped", "/PoseStamped"}) {
    EXPECT_THAT(topics, HasSubstr(type));
  }
}

TEST_F(OutsideReaders, McapCorePassesOurFilesWithCrcChecks) {
  SKIP_WITHOUT_TOOL(kNodeModules);
  const std::string script = SourcePath("tests/outside/read_with_mcap_core.cjs");
  for (const fs::path& file : OurFiles())
    EXPECT_EQ(Output({"node", script, file}), CountMessages(file));

  std::string bytes = ReadFile(here / "drive.mcap");
  bytes[bytes.find("zstd") - 6] ^= 1;  // In the first chunk's CRC.
  EXPECT_THAT(here.Run({"node", script, here.Write("bad.mcap", bytes)}).err, HasSubstr("CRC"));
}

TEST_F(OutsideReaders, OurRecordingStillReplaysExactlyAsARos1Bag) {
  SKIP_WITHOUT_TOOL(kOutsidePython);
  const std::string drive = WriteSmallDrive(here);
  Output({BuiltProgram(), "run", drive, "--record", "run.mcap", "--no-report", "--out", "first"});
  Output({OutsideTool("python/bin/rosbags-convert"), "--src", "run.mcap", "--dst", "run.bag"});
  Output({BuiltProgram(), "run", drive, "--replay", "run.bag", "--no-report", "--out", "again"});
  EXPECT_EQ(here.Contents("again/estimate"), here.Contents("first/estimate"));
}

// The script says what it writes.
TEST_F(OutsideReaders, WeReadEveryContainerThatRosbagsWrites) {
  SKIP_WITHOUT_TOOL(kOutsidePython);
  Python("write_bags.py", here / "bags");
  int count = 0;
  for (const fs::path& bag : fs::directory_iterator(here / "bags")) {
    SCOPED_TRACE(bag);
    const std::unique_ptr<Rig> rig = recording::Open(bag, {.start_s = count++ % 2 * 1.5});
    const CameraDevice& camera = rig->devices().cameras.at(0);
    EXPECT_EQ(camera.intrinsics, (Intrinsics{64, 48, 50, 51, 31.5, 23.5}));
    EXPECT_THAT(camera.base_from_camera, PoseNear(LookAt({0.1, 0, 0.3}, {1, 0, 0.3}), 1e-12, 1e-7));
    for (int i = count % 2 == 0 ? 15 : 0; i < 20; ++i) {
      const Sample first = rig->Next().value();
      EXPECT_EQ(first.time, std::chrono::milliseconds(1'700'000'000'000 + 100 * i));
      EXPECT_NEAR(std::get<Odometry>(first.data).start_from_base.translation().x(), 0.05 * i,
                  1e-12);
      EXPECT_EQ(*std::get<ColourSample>(rig->Next().value().data).image,
                ColourImage(64, 48, {static_cast<std::uint8_t>(10 * i), 100, 200}));
      EXPECT_NEAR((*std::get<DepthSample>(rig->Next().value().data).image)(63, 47), 1 + 0.001 * i,
                  1e-6);
    }
    EXPECT_FALSE(rig->Next());
  }
  EXPECT_EQ(count, 8);
  Output({BuiltProgram(), "run", "dead-reckoning", "--replay", "bags/SQLITE3-NONE", "--out", "run",
          "--no-report"});
  EXPECT_THAT(ReadFile(here / "run/estimate/robot.txt"), HasSubstr("1700000001.900000 "));
}

}  // namespace
}  // namespace skopos::test
