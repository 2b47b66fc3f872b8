#include <fmt/format.h>
#include <gmock/gmock.h>

#include <csignal>

#include "cli/program.hpp"
#include "skopos/core/detail/camera_file.hpp"
#include "skopos/core/detail/image_codecs.hpp"
#include "skopos/core/detail/trajectory.hpp"

namespace skopos::test {
namespace {

namespace fs = std::filesystem;
using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

TEST(Run, GuidanceCallsOutBothStepsAndWritesTheWholeFolder) {
  const Workplace here;
  const Outcome outcome = here.Skopos({"run", "guidance"});
  EXPECT_EQ(outcome.status, 0) << outcome.out << outcome.err;
  EXPECT_THAT(outcome.out, AllOf(HasSubstr("Step 1 done"), HasSubstr("Finished"),
                                 HasSubstr("Passed"), HasSubstr("runs/guidance-1/report.html")));
  const std::map<std::string, std::string> files = here.Contents("runs/guidance-1");
  EXPECT_THAT(files.at("estimate/events.csv"), AllOf(testing::StartsWith("time,kind,subject\n"),
                                                     HasSubstr(",connected,green+red\n")));
  EXPECT_THAT(files.at("truth/events.csv"), HasSubstr(",connected,blue+green\n"));
  EXPECT_THAT(files.at("report.html"),
              AllOf(HasSubstr("<svg"), HasSubstr("data:image/jpeg"), Not(HasSubstr("src=\"http"))));
  EXPECT_GT(
      detail::Trajectory::Load(here / "runs/guidance-1/estimate/parts/red.txt").poses().size(),
      300);
}

TEST(Run, PlugMeetsItsExpectationsInSimulation) {
  const Workplace here;
  const Outcome outcome = here.Skopos({"run", "plug", "--no-report"});
  EXPECT_THAT(outcome.out, HasSubstr("Passed: 5 of 5")) << outcome.err;
}

TEST(Run, PlugMeetsThemOnTheRealRecordingAndNeedsNoTruthForThat) {
  SKIP_WITHOUT_DATA("peg-insert");
  const Workplace here;
  const fs::path data = fs::absolute(DataPath("peg-insert"));
  EXPECT_THAT(here.Skopos({"run", "plug", "--replay", data, "--out", "with"}).out,
              HasSubstr("Passed: 5 of 5"));

  fs::create_directory(here / "bare");
  for (const char* name : {"rgb", "rgb.txt", "depth", "depth.txt", "camera.yaml"}) {
    fs::create_symlink(data / name, here / "bare" / name);
  }
  const Outcome bare = here.Skopos({"run", "plug", "--replay", "bare", "--out", "without"});
  EXPECT_EQ(bare.status, 0);
  EXPECT_THAT(bare.out, HasSubstr("2 of 5 expectations met, 3 not judged"));
  EXPECT_EQ(here.Contents("without/estimate"), here.Contents("with/estimate"));
}

TEST(Run, RepeatsByteForByteOnAnyThreadsAndFromItsResolvedScenario) {
  const Workplace here;
  const auto estimate = [&](std::vector<std::string> arguments) {
    arguments.insert(arguments.end(), {"--no-report", "--duration", "1.5", "--out", "out"});
    here.Skopos(arguments);
    return here.Contents("out/estimate");
  };
  const auto first = estimate({"run", "guidance", "--seed", "4", "--threads", "1"});
  ASSERT_FALSE(first.at("parts/red.txt").empty());
  here.Write("elsewhere/again.yaml", ReadFile(here / "out/scenario.yaml"));
  EXPECT_EQ(estimate({"run", "elsewhere/again.yaml", "--threads", "2"}), first);
  EXPECT_NE(estimate({"run", "guidance", "--seed", "5"}), first);
}

TEST(Run, AMissedExpectationGivesStatus1AndUsersTextStaysText) {
  const Workplace here;
  const Outcome outcome = here.Skopos({"run", "plug", "--duration", "0.2", "--out", "out", "--set",
                                       "expect.parts.position_error_mm.median.max=0.001", "--set",
                                       "description=<script>alert(1)</script>"});
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.out, HasSubstr("Failed"));
  EXPECT_THAT(ReadFile(here / "out/report.html"),
              AllOf(HasSubstr("&#60;script&#62;alert"), Not(HasSubstr("<script>alert"))));
}

TEST(Run, CtrlCLeavesAValidFolderForThePartThatRan) {
  const Workplace here;
  const auto process =
      here.Start({BuiltProgram(), "run", "plug", "--duration", "600", "--out", "out"});
  ASSERT_TRUE(AppearsSoon(here / "out/estimate/parts/plug.txt"));
  process->Signal(SIGINT);
  EXPECT_EQ(here.Finish(*process).status, 128 + SIGINT);
  const runner::RunRecord record = here.Record("out");
  EXPECT_EQ(record.ending, runner::RunRecord::Ending::kInterrupted);
  EXPECT_LT(record.metrics.at("parts.position_error_mm.median"), 5);
  EXPECT_THAT(ReadFile(here / "out/report.html"), HasSubstr("Interrupted"));
}

TEST(Run, NeverWritesIntoAFolderThatIsNotARuns) {
  const Workplace here;
  here.Write("thesis/estimate/chapter.txt", "mine");
  const Outcome outcome = here.Skopos({"run", "plug", "--out", "thesis"});
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, HasSubstr("thesis holds files that are not a run's"));
  EXPECT_THAT(here.Contents("thesis"),
              testing::ElementsAre(testing::Pair("estimate/chapter.txt", "mine")));
}

TEST(Run, KeepsAWarningFromBeforeItBegan) {
  const Workplace here;
  here.Write("part.mtl", "newmtl paint\nmap_Kd gone.png\n");
  here.Write("part.obj", "mtllib part.mtl\nusemtl paint\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
  here.Write("s.yaml", "rig: {camera: {}}\nworld: {bodies: {b: {shape: {mesh: part.obj}}}}\n");
  here.Skopos({"run", "s.yaml", "--duration", "0.1", "--no-report", "--out", "out"});
  EXPECT_THAT(here.Record("out").warnings, testing::ElementsAre(HasSubstr("gone.png")));
}

void ExpectRefused(const Outcome& outcome, const std::string& message) {
  EXPECT_EQ(outcome.status, 2) << message;
  EXPECT_THAT(outcome.err, HasSubstr(message));
  EXPECT_EQ(std::ranges::count(outcome.err, '\n'), 1) << outcome.err;
}

TEST(Run, ABadScenarioGivesOneMessageAndStatus2) {
  const Workplace here;
  here.Write("broken.stl", "solid nothing\nfacet");
  here.Write("large.obj", "v 0 0 0\nv 50 0 0\nv 0 76 0\nf 1 2 3\n");
  const std::map<std::string, std::string> cases = {
      {"pipline: []", "s.yaml:2: pipline: unknown key 'pipline'; did you mean 'pipeline'?"},
      {"pipeline: [{use: part-tracker, particles: 0}]", "particles: 0 is out of range"},
      {"pipeline: [{use: part-traker}]", "did you mean 'part-tracker'?"},
      {"pipeline: [guidance]\nexpect: ~",
       "needs assembly-progress, which nothing before it provides"},
      {"expect: {parts.coverge: {min: 1}}", "did you mean 'parts.coverage'?"},
      {"parts: {new: {shape: {mesh: gone.obj}}}", "gone.obj"},
      {"parts: {new: {shape: {mesh: broken.stl}}}", "broken.stl is not a usable mesh"},
      {"parts: {new: {shape: {mesh: large.obj}}}", "other units than stated; try 'units: mm'"},
      {"version: 2", "reads scenarios of version 1"}};
  for (const auto& [text, message] : cases) {
    here.Write("s.yaml", "extends: guidance\n" + text + "\n");
    ExpectRefused(here.Skopos({"run", "s.yaml"}), message);
  }
  here.Write("s.yaml", "extends: s.yaml\n");
  ExpectRefused(here.Skopos({"run", "s.yaml"}), "extends itself");
  ExpectRefused(here.Skopos({"run", "plug", "--set", "part-tracker.particle=5"}),
                "did you mean 'particles'?");
  EXPECT_FALSE(fs::exists(here / "runs"));
}

TEST(Run, AMissingOrWrongSizedImageGivesOneMessageAndStatus2) {
  const Workplace here;
  here.Write("tum/camera.yaml", detail::FormatCameraCalibration({{32, 24, 30, 30, 16, 12}}, "c"));
  here.Write("tum/rgb.txt", "1 c.png\n");
  here.Write("tum/depth.txt", "1 d.png\n");
  here.Write("tum/c.png", detail::EncodePng(ColourImage(32, 24)));
  ExpectRefused(here.Skopos({"run", "plug", "--replay", "tum"}), "d.png");
  here.Write("tum/d.png", detail::EncodePng(Image<std::uint16_t>(16, 12)));
  ExpectRefused(here.Skopos({"run", "plug", "--replay", "tum"}), "16x12");
}

}  // namespace
}  // namespace skopos::test
