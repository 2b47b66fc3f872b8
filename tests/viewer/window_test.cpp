#include <gmock/gmock.h>

#include "skopos/core/detail/image_codecs.hpp"
#include "skopos/core/setting.hpp"
#include "viewer/desk.hpp"

namespace skopos::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

// A yellow cube of 10 cm, 0.8 m straight ahead of a small camera.
constexpr std::string_view kCube = R"(
version: 1
description: A cube
duration: 600
parts:
  cube: {shape: {box: [0.1, 0.1, 0.1]}, colour: yellow}
rig:
  camera: {colour: &small {width: 160, height: 120}, depth: *small}
world:
  camera: {pose: [0, -0.64, 0.53], look_at: [0, 0, 0.05]}
  table: {pattern: plain, colour: '#3050a0'}
  parts: {cube: {pose: [0, 0, 0.05]}}
pipeline: [probe]
)";

constexpr std::string_view kRobot = R"(
version: 1
rig: {bases: {robot: {model: kobuki}}}
pipeline: [dead-reckoning, motion]
)";

double TimeOf(const Desk& desk) { return std::stod(desk.Read("frame time")); }

void AwaitPart(const Desk& desk, const std::string& name, const std::string& part) {
  Await(part, [&] { return desk.Read(name).find(part) != std::string::npos; });
}

void OpenCube(Desk& desk, std::vector<std::string> more = {}) {
  desk.Write("cube.yaml", kCube);
  more.insert(more.begin(), {"run", "cube.yaml", "--view", "--paused", "--out", "run"});
  desk.Open(more);
  desk.Read("colour image");
}

Setting Save(Desk& desk) {
  desk.Click("save");
  desk.Click("write");
  Await("the saved scenario", [&] { return desk.Shows("notice"); });
  return Setting::Load(desk / "my-cube.yaml");
}

std::vector<double> Numbers(const Setting& list) {
  std::vector<double> numbers;
  for (const Setting& item : list.AsList()) numbers.push_back(item.AsNumber());
  return numbers;
}

TEST(Window, StepsPlaysPausesAndRestarts) {
  Desk desk;
  OpenCube(desk);
  const double first_s = TimeOf(desk);
  desk.Click("step");
  Await("a step", [&] { return TimeOf(desk) > first_s; });
  EXPECT_NEAR(TimeOf(desk) - first_s, 1 / 30.0, 0.01);
  desk.Do("key period period");
  Await("two more", [&] { return TimeOf(desk) > first_s + 0.09; });
  EXPECT_NEAR(TimeOf(desk) - first_s, 3 / 30.0, 0.01);

  desk.Click("play");
  Await("it to play", [&] { return TimeOf(desk) > first_s + 0.3; });
  desk.Click("play");
  desk.Expect("state", "paused");
  desk.Click("Layers");
  desk.Read("layer truth/");
  const double paused_s = TimeOf(desk);
  const int layers = std::stoi(desk.Read("layers shown"));
  desk.Click("layer truth/");
  desk.Expect("layers shown", std::to_string(layers - 1));
  EXPECT_EQ(TimeOf(desk), paused_s);

  desk.Click("next seed");
  desk.Expect("run", "2");
  Await("the first frame again", [&] { return TimeOf(desk) < first_s + 0.05; });
  EXPECT_EQ(desk.Quit().status, 0);
  EXPECT_EQ(desk.Record("run").seed, 2);
}

TEST(Window, ChangesAnOptionAtOnceAndSavesIt) {
  Desk desk;
  OpenCube(desk);
  desk.Click("Options");
  desk.Enter("pipeline.probe.gain", "7.5");
  desk.Expect("pipeline.probe.gain is", "7.5");
  desk.Click("pipeline.probe.loud");
  desk.Expect("pipeline.probe.loud is", "true");
  const double before_s = TimeOf(desk);
  desk.Click("step");
  Await("a step", [&] { return TimeOf(desk) > before_s; });
  EXPECT_EQ(Save(desk).Near("pipeline").items()[0].Near("gain").AsNumber(), 7.5);

  desk.Enter("pipeline.probe.gain", "101");
  AwaitPart(desk, "notice", "0 to 100");
  desk.Expect("pipeline.probe.gain is", "7.5");
  desk.Quit();
  EXPECT_EQ(desk.Record("run").metrics.at("probe.gain.mean"), (1 + 7.5) / 2);
}

TEST(Window, LearnsAColourAndPlacesAPartByPointing) {
  Desk desk;
  OpenCube(desk, {"--set", "parts.cube.initial_pose=[-0.2, 0, 0.6]"});
  const Eigen::Vector2i middle = desk.Spot("colour image");
  desk.Do(fmt::format("mousemove {} {}", middle.x(), middle.y()));
  AwaitPart(desk, "readout", "depth  0.7");

  desk.Click("Set up");
  desk.Click("colour cube");
  desk.Click("colour image");
  Await("a hue", [&] { return desk.Read("part cube").starts_with("hue"); });
  desk.Click("place cube");
  const std::string before = desk.Read("part cube");
  // With a focal length of 0.82 widths, a third of its depth to the left is 0.27 widths.
  desk.Drag(desk.Spot("colour image", 0.5 - 0.27), middle);
  Await("a pose", [&] { return desk.Read("part cube") != before; });

  const Setting cube = Save(desk).Near("parts").Near("cube");
  const std::vector<double> hue = Numbers(cube.Near("hsv").Near("hue_deg"));
  EXPECT_THAT(hue, ElementsAre(testing::DoubleNear(41, 8), testing::DoubleNear(61, 8)));
  const std::vector<double> pose = Numbers(cube.Near("initial_pose"));
  EXPECT_LT(std::hypot(pose[0], pose[1], pose[2] - 0.8), 0.03);
}

TEST(Window, WaitsForABoxThatAStageNeeds) {
  Desk desk;
  OpenCube(desk, {"--set", "probe.needs_box=true"});
  EXPECT_THAT(desk.Read("refusal"), HasSubstr("there is no box"));
  desk.Click("box probe");
  desk.Drag(desk.Spot("colour image", 99.5 / 160, 79.5 / 120),
            desk.Spot("colour image", 40.5 / 160, 30.5 / 120));
  Await("the stage", [&] { return !desk.Shows("refusal"); });
  EXPECT_THAT(Numbers(Save(desk).Near("pipeline").items()[0].Near("box")),
              ElementsAre(41, 31, 60, 50));
  desk.Click("step");
  desk.Read("pane probe: debug");
  desk.Read("chart probe.gain");
}

TEST(Window, KeysDriveUntilReleasedOrUnfocusedAndSpaceStops) {
  Desk desk(1500, 540);  // Wider than the window.
  desk.Write("robot.yaml", kRobot);
  desk.Open({"view", "robot.yaml", "--out", "run"});
  desk.Expect("driver", "stages");
  desk.Do("keydown w");
  desk.Expect("last event", "wheels turn");
  desk.Do("keyup w");
  desk.Expect("last event", "wheels stand");

  desk.Do("keydown Left");
  desk.Expect("last event", "wheels turn");
  desk.Do("key space");
  desk.Expect("last event", "wheels stand");
  desk.Do("keyup Left");
  desk.Click("release");

  desk.Read("stop");
  desk.Do("keydown s");
  desk.Expect("last event", "wheels turn");
  desk.Do("mousemove 1490 10 search --maxdepth 0 --name .* windowfocus");  // The root window.
  desk.Expect("last event", "wheels stand");
  desk.Do("keyup s search --name Skopos windowfocus");
  desk.Quit();
  EXPECT_GT(desk.Record("run").metrics.at("robot.distance_m"), 0);
}

TEST(Window, AnswersWhileAStageTakesForEver) {
  Desk desk;
  OpenCube(desk, {"--set", "probe.gate=entered/open"});
  desk.Click("play");
  Await("the slow frame", [&] { return std::filesystem::exists(desk / "entered"); });
  const std::string heading = desk.Read("orbit heading");
  desk.Drag(desk.Spot("pane 3D", 0.3), desk.Spot("pane 3D", 0.7));
  Await("the view to turn", [&] { return desk.Read("orbit heading") != heading; });
  desk.Click("play");
  desk.Expect("state", "paused");
  desk.Click("Options");
  desk.Click("pipeline.probe.loud");
  desk.Write("entered/open", "");
  desk.Expect("pipeline.probe.loud is", "true");
}

TEST(Window, SeeksInARecording) {
  Desk desk;
  for (int i = 0; i < 60; ++i) {
    desk.Write(fmt::format("clip/{:03}.png", i),
               detail::EncodePng(ColourImage(32, 24, {static_cast<std::uint8_t>(i), 0, 0})));
  }
  OpenCube(desk, {"--replay", "clip", "--set", "recording.rate=1"});
  for (const int frame : {45, 10}) {
    desk.Click("timeline", (frame - 0.5) / 59);
    const Eigen::Vector2i middle = desk.Spot("colour image");
    desk.Do(fmt::format("mousemove {} {}", middle.x(), middle.y()));
    AwaitPart(desk, "readout", fmt::format("RGB  {} 0 0", frame));
  }
}

TEST(Window, OffersTheListAndChangesNoEstimate) {
  Desk desk;
  desk.Write("cube.yaml", kCube);
  const std::vector<std::string> flags = {"--duration", "0.5", "--set",
                                          "pipeline=[table, colour-blobs, part-tracker]"};
  std::vector<std::string> plain = {"run", "cube.yaml", "--out", "plain"};
  plain.insert(plain.end(), flags.begin(), flags.end());
  desk.Open(plain);
  ASSERT_EQ(desk.AwaitEnd().status, 0);

  std::vector<std::string> watched = {"view", "--paused", "--out", "watched"};
  watched.insert(watched.end(), flags.begin(), flags.end());
  desk.Open(watched);
  desk.Read("scenario guidance");
  desk.Click("scenario cube.yaml");
  desk.Click("step");
  desk.Click("play");
  desk.Expect("state", "over");
  desk.Read("chart Position error");
  EXPECT_EQ(desk.Quit().status, 0);
  EXPECT_THAT(desk.Contents("plain/estimate").at("parts/cube.txt"),
              testing::Not(testing::IsEmpty()));
  EXPECT_EQ(desk.Contents("watched/estimate"), desk.Contents("plain/estimate"));
}

TEST(Window, SavesAScreenshotAtDoubleDensity) {
  Desk desk(2000, 1200);
  desk.environment["SKOPOS_SCALE"] = "2";
  desk.Write("cube.yaml", kCube);
  desk.Open({"run", "cube.yaml", "--duration", "0.1", "--screenshot", "shots/end.png"});
  EXPECT_EQ(desk.AwaitEnd().status, 0);
  const ColourImage shot = detail::LoadColour(desk / "shots/end.png");
  EXPECT_EQ(shot.width(), 2000);
  EXPECT_GT(std::ranges::count(shot.pixels(), Rgb{255, 0, 255}), 20'000);  // The probe's picture.
}

TEST(Window, SaysWhatIsWrongAndLeavesNoFolder) {
  Desk desk;
  desk.Open({"view", "guidanse"});
  const Outcome misspelt = desk.AwaitEnd();
  EXPECT_EQ(misspelt.status, 2);
  EXPECT_THAT(misspelt.err, HasSubstr("did you mean 'guidance'"));

  desk.environment["DISPLAY"] = "";
  desk.Open({"run", "guidance", "--view"});
  const Outcome blind = desk.AwaitEnd();
  EXPECT_EQ(blind.status, 3);
  EXPECT_THAT(blind.err, HasSubstr("there is no display"));
  EXPECT_FALSE(std::filesystem::exists(desk / "runs"));
}

}  // namespace
}  // namespace skopos::test
