// No test here may reach a real device: each names its own port, and its own libfreenect.
#include <gmock/gmock.h>

#include "cli/emulation.hpp"
#include "skopos/runner/detail/shipped.hpp"

namespace skopos::test {
namespace {

namespace fs = std::filesystem;
using testing::AllOf;
using testing::HasSubstr;

// The machine may be busy, and a slow step is not what these tests are about.
constexpr const char* kPatient =
    "hardware: {connect_timeout: 60, stall_timeout: 5, base: {timeout: 5}, camera: {timeout: "
    "30}}\n";

constexpr const char* kShortRoute = R"(
extends: dead-reckoning
pipeline:
  - use: dead-reckoning
  - use: route
    path: [{straight: 0.5}, {turn_deg: 60}, {straight: 0.5}]
)";

// A block at rest on a table, seen by a Kinect with a quarter of the pixels.
constexpr const char* kStillLife = R"(
parts:
  block:
    shape: {box: [0.12, 0.08, 0.06]}
    colour: red
rig:
  camera: {colour: {width: 320, height: 240}, depth: {width: 320, height: 240}}
world:
  parts:
    block: {pose: {position: [0, 0, 0.03], rpy_deg: [0, 0, 30]}}
pipeline: [table, colour-blobs, part-tracker]
expect:
  parts.position_error_mm.median: {max: 5}
)";

std::string StandIn() { return runner::InstallPrefix() / "lib/skopos/emulator"; }

fs::path FindFakenect() {
  for (const fs::directory_entry& entry : fs::directory_iterator("/usr/lib")) {
    if (fs::exists(entry.path() / "fakenect/libfreenect.so.0.5")) return entry.path() / "fakenect";
  }
  return {};
}

class OnEachBase : public testing::TestWithParam<std::string> {};
INSTANTIATE_TEST_SUITE_P(Hardware, OnEachBase, testing::Values("kobuki", "create2", "text"),
                         [](const auto& model) { return model.param; });

TEST_P(OnEachBase, ARouteMeetsItsExpectationsThroughANoisyLine) {
  const Workplace place;
  place.Write("route.yaml", std::string(kShortRoute) + kPatient);
  Emulating emulator(place, {"route.yaml", "--set", "rig.bases.robot.model=" + GetParam(), "--out",
                             "truth", "--wraps", "--corrupt", "0.001"});
  const Outcome run = emulator.Connect("--out run");
  ASSERT_EQ(run.status, 0) << run.err;
  EXPECT_THAT(run.out, HasSubstr("not judged"));
  EXPECT_EQ(place.Record("run").provenance.at("source"), "hardware");
  EXPECT_GT(place.Record("run").metrics.at("devices.robot.corrupt"), 0);
  EXPECT_EQ(emulator.End().err, "");

  const Outcome score = place.Skopos({"score", "run", "--truth", "truth"});
  ASSERT_EQ(score.status, 0) << score.out << score.err;
  const runner::Metrics metrics = place.Record("run").metrics;
  EXPECT_NEAR(metrics.at("robot.distance_m"), 1, 0.15);
  EXPECT_LT(metrics.at("robot.end_error_m"), 0.03);
}

TEST(Hardware, APartIsTrackedThroughTheKinectDriverAndScoredOnTheHostsTimeLine) {
  const Workplace place;
  place.Write("still.yaml", std::string(kStillLife) + kPatient);
  Emulating emulator(place, {"still.yaml", "--duration", "2.5", "--pace", "0.5", "--out", "truth"});
  const Outcome run = emulator.Connect("--out run --threads 1");
  ASSERT_EQ(run.status, 0) << run.err;
  EXPECT_THAT(run.out, AllOf(HasSubstr("no_truth.tracked_share"), HasSubstr("no truth")));
  const runner::RunRecord record = place.Record("run");
  EXPECT_THAT(record.provenance.at("calibration"), HasSubstr("the Kinect's own"));
  EXPECT_GT(record.metrics.at("no_truth.tracked_share"), 0.5);
  EXPECT_LT(record.metrics.at("no_truth.depth_residual_mm.median"), 5);
  emulator.End();

  place.Skopos({"score", "run", "--truth", "truth"});
  EXPECT_LT(place.Record("run").metrics.at("parts.position_error_mm.median"), 5);
}

TEST(Hardware, TheKinectDriverPlaysAnExportThroughDebiansFakenect) {
  const fs::path fakenect = FindFakenect();
  if (fakenect.empty()) GTEST_SKIP() << "libfreenect0.5 is not installed";
  Workplace place;
  place.Write("still.yaml", std::string(kStillLife) + kPatient);
  const Outcome exported =
      place.Skopos({"export", "still.yaml", "fake", "--to", "fakenect", "--duration", "3", "--set",
                    "rig.camera.colour.rate_hz=10", "--set", "rig.camera.depth.rate_hz=10", "--set",
                    "rig.camera.synchronised=true"});
  ASSERT_EQ(exported.status, 0) << exported.err;
  place.environment = {{"LD_LIBRARY_PATH", fakenect}, {"FAKENECT_PATH", place / "fake"}};
  const Outcome run = place.Skopos({"run", "still.yaml", "--hw", "--out", "run", "--threads", "1"});
  ASSERT_EQ(run.status, 0) << run.err;

  const runner::RunRecord record = place.Record("run");
  EXPECT_THAT(record.provenance.at("libfreenect"), HasSubstr("fakenect"));
  EXPECT_THAT(record.provenance.at("calibration"), HasSubstr("typical"));
  EXPECT_EQ(record.metrics.at("devices.camera.received"), 62);
  // The camera looks at the origin from (0, -0.6, 0.6), and the block's centre is 0.03 m above it.
  const std::vector<std::string> lines =
      detail::Split(ReadFile(place / "run/estimate/parts/block.txt"), '\n');
  const std::vector<std::string> last = detail::Split(lines.at(lines.size() - 2), ' ');
  EXPECT_NEAR(std::stod(last.at(1)), 0, 0.005);
  EXPECT_NEAR(std::stod(last.at(2)), -0.03 / std::numbers::sqrt2, 0.005);
  EXPECT_NEAR(std::stod(last.at(3)), 1.17 / std::numbers::sqrt2, 0.005);
}

TEST(Hardware, ARealBaseCarriesTheSimulatedCameraTowardsAWall) {
  const Workplace place;
  place.Write("ahead.py", R"(
import skopos

class Ahead(skopos.Stage):
    name = "ahead"
    needs_depth = True

    def step(self, context):
        context.publish(skopos.Number(context.get(skopos.Frame).depth[23, 32]), "wall_m")
)");
  place.Write("loop.yaml", std::string(R"(
extends: dead-reckoning
plugins: [ahead.py]
rig:
  camera: {model: ideal, colour: {width: 64, height: 48}, depth: {rate_hz: 10}}
pipeline: [ahead, dead-reckoning, {use: route, path: [{straight: 0.5}, {wait: 1}]}]
)") + kPatient);
  // The real base is somewhere else, and its wheels are larger than it thinks.
  Emulating emulator(place,
                     {"dead-reckoning", "--set",
                      "world.robots.robot={left_diameter_scale: 1.2, right_diameter_scale: 1.2}"});
  const Outcome run = emulator.Connect("--set world.robots={} --out run", "dead-reckoning --hw",
                                       "loop.yaml --hw=base");
  ASSERT_EQ(run.status, 0) << run.err;
  const runner::Metrics metrics = place.Record("run").metrics;
  EXPECT_NEAR(metrics.at("robot.distance_m"), 0.5, 0.05);
  EXPECT_NEAR(metrics.at("ahead.wall_m"), 4 - 0.1246 - metrics.at("robot.distance_m"), 0.02);
  EXPECT_GT(metrics.at("devices.robot.received"), 50);
}

TEST(Hardware, WithNoDeviceItSaysAllThatIsMissing) {
  Workplace place;
  place.environment = {{"LD_LIBRARY_PATH", StandIn()}, {"SKOPOS_KINECT", ""}};
  const Outcome run =
      place.Skopos({"run", "dead-reckoning", "--set", "rig.camera={}", "--hw", "--port", "absent"});
  EXPECT_EQ(run.status, 3);
  EXPECT_THAT(run.err, AllOf(HasSubstr("no Kinect was found"), HasSubstr("12 V"),
                             HasSubstr("port absent"), HasSubstr("skopos doctor")));
  EXPECT_FALSE(fs::exists(place / "runs"));
}

TEST(Hardware, ASensorThatItLacksIsNamedBeforeAnyPortIsOpened) {
  const Workplace place;
  const Outcome run = place.Skopos({"run", "localise", "--hw", "--port", "absent"});
  EXPECT_EQ(run.status, 2);
  EXPECT_THAT(run.err, AllOf(HasSubstr("which a real kobuki base lacks"), HasSubstr("--hw=base")));
}

TEST(Hardware, BadFlagsAreRefused) {
  const Workplace place;
  place.Write("mine", "");
  const std::vector<std::pair<std::vector<std::string>, std::string>> cases = {
      {{"run", "dead-reckoning", "--port", "absent"}, "add --hw"},
      {{"run", "dead-reckoning", "--hw=camera"}, "--hw or --hw=base"},
      {{"run", "guidance", "--hw=base"}, "needs a base"},
      {{"run", "dead-reckoning", "--hw", "--port", "absent", "--realtime"}, "exclude each other"},
      {{"run", "dead-reckoning", "--hw", "--port", "absent", "--set",
        "hardware.base.driver=kobuky"},
       "'kobuki'"},
      {{"emulate", "dead-reckoning", "--fault", "unplug:2"}, "KIND:START:DURATION"},
      {{"emulate", "dead-reckoning", "--fault", "unplog:2:1"}, "'unplug'"},
      {{"emulate", "dead-reckoning", "--pace", "2"}, "out of range"},
      {{"emulate", "dead-reckoning", "--out", "."}, "new or empty"},
      {{"emulate", "dead-reckoning", "--log", "mine"}, "exists"}};
  for (const auto& [arguments, words] : cases) {
    const Outcome outcome = place.Skopos(arguments);
    EXPECT_EQ(outcome.status, 2) << words;
    EXPECT_THAT(outcome.err, HasSubstr(words));
  }
}

TEST(Hardware, TheDoctorChecksBothDevicesAndMovesNothing) {
  const Workplace place;
  place.Write("both.yaml", std::string("extends: dead-reckoning\nrig: {camera: {colour: {width: "
                                       "64, height: 48}, depth: {width: 64, height: 48}}}\n") +
                               kPatient);
  Emulating emulator(place, {"both.yaml", "--log", "wheels.csv", "--fault", "bump:0:1000"});
  const Outcome doctor =
      emulator.Connect("", "run " + detail::ShellQuote((place / "both.yaml").string()) + " --hw",
                       "doctor both.yaml");
  EXPECT_EQ(doctor.status, 3) << doctor.err;
  EXPECT_THAT(doctor.out,
              AllOf(HasSubstr("depth rate"), HasSubstr("firmware 1.2.0"), HasSubstr("16.0 V"),
                    testing::ContainsRegex("PROBLEM +hazards +stopped: the bumper")));
  emulator.End();
  EXPECT_THAT(ReadFile(place / "wheels.csv"),
              testing::MatchesRegex("time,[a-z_,]*\n([0-9.]*,0.0000,0.0000\n)+"));
}

}  // namespace
}  // namespace skopos::test
