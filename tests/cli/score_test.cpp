#include <fmt/format.h>
#include <gmock/gmock.h>

#include <cmath>
#include <functional>

#include "cli/program.hpp"
#include "skopos/core/detail/trajectory.hpp"
#include "support/matchers.hpp"

namespace skopos::test {
namespace {

namespace fs = std::filesystem;
using Eigen::Vector3d;
using testing::AllOf;
using testing::HasSubstr;
using Path = std::function<Pose(double)>;

Pose Turn(const Vector3d& rotation_rad) {
  return MakePose(Vector3d::Zero(), Eigen::Quaterniond(RotationFromVector(rotation_rad)));
}

// A motion by hand, which does not repeat.
Pose Waved(double t) {
  return MakePose({0.2 * std::sin(0.9 * t + 0.1 * t * t), 0.1 * std::cos(1.7 * t),
                   0.7 + 0.1 * std::sin(0.4 * t)}) *
         Turn({0.6 * std::sin(1.1 * t), 0.5 * std::sin(0.5 * t + 1), 0.8 * std::cos(0.07 * t * t)});
}

Pose Driven(double t) {
  return MakePlanarPose(2 * std::sin(0.3 * t), std::sin(0.05 * t * t), 0.4 * t + std::sin(t));
}

std::string Lines(const Path& path, double from_s, double to_s, double rate_hz, Time shift = {}) {
  std::string lines;
  for (int i = 0; from_s + i / rate_hz < to_s; ++i) {
    const double t = from_s + i / rate_hz;
    lines += detail::FormatTumLine(FromSeconds(t) + shift, path(t));
  }
  return lines;
}

Path Noisy(const Path& path, double sigma_m, double sigma_rad) {
  return [=, random = Random(7, "noise")](double t) mutable {
    const auto draw = [&] { return Vector3d{random.Normal(), random.Normal(), random.Normal()}; };
    const Vector3d shift = sigma_m * draw();
    return MakePose(shift) * path(t) * Turn(sigma_rad * draw());
  };
}

Pose Fitted(const runner::RunRecord& record, const std::string& name) {
  Pose pose;
  detail::Codec<Pose>::Read(Setting::Parse(record.provenance.at(name), name), {}, pose);
  return pose;
}

constexpr const char* kRod = R"(
parts: {rod: {shape: {cylinder: {diameter: 0.02, length: 0.1}}}}
expect: {parts.rotation_error_deg.max: {max: 1}, timing.wall_s: {max: 1}}
)";

TEST(Score, MakesARunsFolderInPlaceAndAScenarioAddsSymmetryAndExpectations) {
  const Workplace here;
  const Path spun = [](double t) { return MakePose({0.003, 0, 0}) * Waved(t) * Turn({0, 0, 1}); };
  here.Write("theirs/estimate/parts/rod.txt", Lines(spun, 0, 1, 30));
  here.Write("truth/parts/rod.txt", Lines(Waved, 0, 2, 30));
  here.Write("rod.yaml", kRod);

  ASSERT_EQ(here.Skopos({"score", "theirs", "--truth", "truth"}).status, 0);
  runner::Metrics metrics = here.Record("theirs").metrics;
  EXPECT_NEAR(metrics.at("parts.position_error_mm.median"), 3, 0.01);
  EXPECT_NEAR(metrics.at("parts.rotation_error_deg.median"), 57.296, 0.01);
  EXPECT_DOUBLE_EQ(metrics.at("parts.coverage"), 0.5);
  EXPECT_THAT(ReadFile(here / "theirs/report.html"), HasSubstr("<svg"));

  EXPECT_THAT(here.Skopos({"score", "theirs", "--scenario", "rod.yaml"}).out,
              HasSubstr("Passed: 1 of 2 expectations met, 1 not judged"));
  EXPECT_TRUE(here.Record("theirs").metrics.contains("parts.add_s_mm.median"));
  EXPECT_EQ(here.Skopos({"score", "theirs", "--set", "expect.parts.coverage.min=0.9", "--out", "b"})
                .status,
            1);
  EXPECT_THAT(here.Skopos({"compare", "theirs", "b"}).out, HasSubstr("parts.coverage"));
}

TEST(Score, KeepsWhatItWouldOverwriteAndChangesNothingOnBadInput) {
  const Workplace here;
  here.Write("theirs/estimate/camera.txt", Lines(Waved, 0, 1, 30));
  here.Write("theirs/metrics.json", "their own");
  here.Write("theirs/truth/camera.txt", Lines(Driven, 0, 1, 30));
  here.Write("mocap.txt", Lines(Waved, 0, 1, 100));
  here.Write("broken/camera.txt", "0 1 2 3 0 0 0 1\n1 1 2\n");
  here.Write("other/robot.txt", Lines(Driven, 0, 1, 30));
  here.Write("other/parts/a.txt", Lines(Driven, 0, 1, 30));
  here.Write("empty/notes.txt", "");
  const auto before = here.Contents("");
  const std::vector<std::pair<std::vector<std::string>, std::string>> cases = {
      {{"score", "nowhere"}, "there is no file or folder nowhere"},
      {{"score", "empty", "--truth", "other"}, "holds no results"},
      {{"score", "other"}, "has no truth/"},
      {{"score", "theirs", "--truth", "nowhere"}, "nowhere"},
      {{"score", "theirs", "--truth", "broken"}, "broken/camera.txt:2"},
      {{"score", "theirs", "--truth", "other"}, "the results have camera.txt, and the truth has"},
      {{"score", "mocap.txt", "--truth", "other"}, "say with --as"},
      {{"score", "mocap.txt", "--truth", "other", "--as", "../a"}, "--as: expected"},
      {{"score", "theirs", "--fit=clok"}, "did you mean 'clock'?"},
      {{"score", "theirs", "--out", "other"}, "holds files that are not a run's"},
      {{"score", "mocap.txt", "--truth", "theirs", "--out", "theirs"}, "would be lost"},
  };
  for (const auto& [arguments, message] : cases) {
    const Outcome outcome = here.Skopos(arguments);
    EXPECT_EQ(outcome.status, 2) << message;
    EXPECT_THAT(outcome.err, HasSubstr(message));
  }
  EXPECT_EQ(here.Contents(""), before);

  for (int time = 0; time < 2; ++time) here.Skopos({"score", "theirs", "--truth", "mocap.txt"});
  EXPECT_LT(here.Record("theirs").metrics.at("camera.position_error_m.max"), 1e-4);
  EXPECT_EQ(here.Contents("theirs/before-score-1"),
            (std::map<std::string, std::string>{
                {"metrics.json", "their own"},
                {"truth/camera.txt", before.at("theirs/truth/camera.txt")}}));
  EXPECT_FALSE(fs::exists(here / "theirs/before-score-2"));
}

TEST(Score, GivesARunOnARecordingTheMetricsThatItHad) {
  const Workplace here;
  here.Write("small.yaml", R"(
extends: plug
duration: 0.5
rig: {camera: {colour: &lens {width: 160, height: 120, fx: 148, fy: 148, cx: 80, cy: 62}, depth: *lens}}
)");
  ASSERT_EQ(here.Skopos({"export", "small.yaml", "tum", "--to", "tum"}).status, 0);
  here.Skopos({"run", "small.yaml", "--replay", "tum", "--out", "run"});
  const runner::RunRecord ran = here.Record("run");
  ASSERT_TRUE(ran.metrics.contains("parts.add_s_mm.median"));
  const Outcome outcome = here.Skopos({"score", "run", "--truth", "tum"});
  EXPECT_EQ(here.Record("run").metrics, ran.metrics) << outcome.err;
  EXPECT_EQ(here.Record("run").timing, ran.timing);
  EXPECT_THAT(ReadFile(here / "run/report.html"), HasSubstr("data:image/jpeg"));
}

TEST(Score, AsksARecordingsTruthAtTheEstimatesOwnTimes) {
  SKIP_WITHOUT_DATA("tum-fr1-xyz");
  const Workplace here;
  const fs::path data = fs::absolute(DataPath("tum-fr1-xyz"));  // 5 frames and 100 poses a second.
  const detail::Trajectory all = detail::Trajectory::Load(data / "groundtruth.txt");
  std::string half;
  for (const detail::TimedPose& at : std::span(all.poses()).first(all.poses().size() / 2)) {
    half += detail::FormatTumLine(at.time, at.pose);
  }
  ASSERT_EQ(here.Skopos({"score", here.Write("half.txt", half), "--truth", data}).status, 0);
  const runner::Metrics metrics = here.Record("runs/half-1").metrics;
  EXPECT_LT(metrics.at("camera.position_error_m.max"), 1e-5);
  EXPECT_NEAR(metrics.at("camera.coverage"), 0.5, 0.07);
}

TEST(Score, FitsTheClockFrameAndMarkersOfMotionCapture) {
  Random random(3, "offsets");
  for (const double offset_s : {0.0371, -1'700'000'012.3456}) {
    const Workplace here;
    const Pose camera_from_room = RandomPose(random);
    Pose marker_from_part = RandomPose(random);
    marker_from_part.translation() *= 0.1;
    const Time ours = offset_s < 0 ? std::chrono::seconds(1'700'000'000) : Time();
    const Time theirs = ours + FromSeconds(offset_s);
    const Path markers = [&](double t) {
      return camera_from_room.inverse() * Waved(t) * marker_from_part.inverse();
    };
    const Path with_failures = [&](double t) { return t > 6 && t < 6.5 ? Waved(1) : Waved(t); };
    here.Write("a/estimate/parts/p.txt", Lines(Noisy(with_failures, 1e-3, 5e-3), 3, 13, 30, ours));
    here.Write("room/parts/p.txt", Lines(markers, 0, 20, 120, theirs));
    here.Write("room/events.csv", fmt::format("{:.6f},lost,p\n", ToSeconds(theirs) + 5));

    const Outcome outcome = here.Skopos({"score", "a", "--truth", "room", "--fit"});
    ASSERT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_EQ(outcome.err, "");
    const runner::RunRecord record = here.Record("a");
    EXPECT_NEAR(record.metrics.at("fit.clock_offset_s"), offset_s, 1e-3);
    EXPECT_THAT(Fitted(record, "fit.parts.estimate_from_truth"),
                PoseNear(camera_from_room, 3e-3, 3e-3));
    EXPECT_THAT(Fitted(record, "fit.parts.p.marker_from_body"),
                PoseNear(marker_from_part, 1e-3, 3e-3));
    // The median length of three unit normals is 1.54. The failures stay as large as they are.
    EXPECT_NEAR(record.metrics.at("parts.position_error_mm.median"), 1.6, 0.2);
    EXPECT_GT(record.metrics.at("parts.position_error_mm.max"), 100);
    const std::string events = ReadFile(here / "a/truth/events.csv");
    EXPECT_NEAR(std::stod(events.substr(events.find('\n'))), ToSeconds(ours) + 5, 1e-3);
  }
}

TEST(Score, FitsARoundPartWhoseSpinMeansNothing) {
  const Workplace here;
  Random random(5, "offsets");
  const Pose room_from_camera = RandomPose(random);
  const Pose part_from_marker = MakePose({0.03, 0, 0.12}) * Turn({1, 2, 0.5});
  const Path spun = [&](double t) { return Waved(t) * Turn({0, 0, random.Uniform(-3, 3)}); };
  const Path markers = [&](double t) { return room_from_camera * Waved(t) * part_from_marker; };
  here.Write("rod.txt", Lines(spun, 0, 10, 30));
  here.Write("mocap.txt", Lines(markers, -2, 12, 100, FromSeconds(40)));
  here.Write("rod.yaml", kRod);
  const Outcome outcome = here.Skopos({"score", "rod.txt", "--as", "rod", "--truth", "mocap.txt",
                                       "--scenario", "rod.yaml", "--fit", "--out", "a"});
  EXPECT_EQ(outcome.status, 0) << outcome.out << outcome.err;
  EXPECT_NEAR(here.Record("a").metrics.at("fit.clock_offset_s"), 40, 1e-3);
  EXPECT_LT(here.Record("a").metrics.at("parts.position_error_mm.max"), 0.5);
}

TEST(Score, FitsARobotOnAFloorAndOnlyWhatIsAsked) {
  const Workplace here;
  const Path markers = [](double t) {
    return MakePlanarPose(3, -1, 2) * Driven(t) * MakePlanarPose(0.1, 0, 1);
  };
  here.Write("a/estimate/robot.txt", Lines(Noisy(Driven, 1e-3, 1e-3), 0, 20, 50));
  here.Write("mocap.txt", Lines(markers, 0, 20, 100, FromSeconds(500)));
  const auto score = [&](const std::string& fit) {
    return here.Skopos({"score", "a", "--truth", "mocap.txt", fit});
  };
  EXPECT_THAT(score("--set=seed=1").err, AllOf(HasSubstr("500.0 to 520.0 s"), HasSubstr("--fit")));
  EXPECT_THAT(score("--fit=frame").err, HasSubstr("fit the clock too"));
  score("--fit=clock,frame");
  EXPECT_GT(here.Record("a").metrics.at("robot.position_error_m.mean"), 0.02);
  score("--fit");
  EXPECT_NEAR(here.Record("a").metrics.at("fit.clock_offset_s"), 500, 1e-3);
  EXPECT_LT(here.Record("a").metrics.at("robot.position_error_m.mean"), 0.002);
}

TEST(Score, WarnsWhenTheMotionCannotTellTheClock) {
  const Workplace here;
  const Path circle = [](double t) { return MakePlanarPose(std::sin(t), -std::cos(t), t); };
  here.Write("robot.txt", Lines(Noisy(circle, 1e-3, 1e-3), 0, 10, 30));
  here.Write("mocap.txt", Lines(circle, 0, 10, 100));
  EXPECT_THAT(here.Skopos({"score", "robot.txt", "--truth", "mocap.txt", "--fit"}).err,
              HasSubstr("the clock offset is uncertain"));
}

}  // namespace
}  // namespace skopos::test
