#include <gmock/gmock.h>

#include "cli/small_scenarios.hpp"
#include "skopos/core/detail/image_codecs.hpp"
#include "skopos/core/estimates.hpp"
#include "skopos/core/frame.hpp"
#include "skopos/core/mesh.hpp"
#include "skopos/recording/detail/contents.hpp"
#include "support/matchers.hpp"

namespace skopos::test {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;

// A recording's second frame, and the plug's true pose in it.
std::pair<Frame, std::optional<Pose>> SecondFrame(const fs::path& path) {
  const std::unique_ptr<Rig> rig = recording::Open(path);
  FrameAssembler assembler(rig->devices());
  std::vector<Frame> frames;
  while (frames.size() < 2) {
    std::ranges::copy(assembler.Add(rig->Next().value()), std::back_inserter(frames));
  }
  for (const Value& value :
       rig->truth() != nullptr ? rig->truth()->At(frames[1].time) : std::vector<Value>()) {
    if (value.subject() == "plug") return {frames[1], value.As<PartPose>()->camera_from_part};
  }
  return {frames[1], std::nullopt};
}

class Export : public testing::Test {
 protected:
  void Make(const std::string& in, const std::string& format,
            std::vector<std::string> flags = {}) const {
    flags.insert(flags.begin(), {"export", in, format, "--to", format});
    const Outcome outcome = here.Skopos(flags);
    ASSERT_EQ(outcome.status, 0) << outcome.err;
  }

  // Each pixel of the mask, lifted by the clean depth, lies on the plug's cylinder.
  static void ExpectLabelsOnThePlug(const std::function<bool(int, int)>& is_plug,
                                    const fs::path& depth_file, const Intrinsics& camera,
                                    const Pose& camera_from_plug) {
    const Image<std::uint16_t> depth = detail::LoadGrey16(depth_file);
    int count = 0;
    for (int i = 0; i < camera.width * camera.height; ++i) {
      const Eigen::Vector2i pixel(i % camera.width, i / camera.width);
      if (!is_plug(pixel.x(), pixel.y())) continue;
      const Eigen::Vector3d point =
          camera_from_plug.inverse() *
          camera.Unproject(pixel.cast<double>(), depth(pixel.x(), pixel.y()) / 5000.0);
      EXPECT_NEAR(std::max(point.head<2>().norm() - 0.0254, std::abs(point.z() - 0.0381) - 0.0381),
                  0, 0.005);
      ++count;
    }
    EXPECT_GT(count, 100);
  }

  Workplace here;
  std::string plug = WriteSmallPlug(here);
};

TEST_F(Export, EachFormatGivesTheFramesThatStagesSeeInTheRawRecording) {
  // Raw Kinect codes, from beside the colour camera.
  ASSERT_EQ(here.Skopos({"run", plug, "--record", "raw.mcap", "--no-report"}).status, 0);
  ASSERT_TRUE(recording::Open(here / "raw.mcap")->devices().cameras[0].depth_viewpoint);
  const auto [expected, true_pose] = SecondFrame(here / "raw.mcap");
  for (const char* format : {"mcap", "tum", "bop"}) {
    SCOPED_TRACE(format);
    Make("raw.mcap", format);
    EXPECT_FALSE(recording::Open(here / format)->devices().cameras[0].depth_viewpoint);
    const auto [frame, pose] = SecondFrame(here / format);
    EXPECT_EQ(frame.time, expected.time);
    EXPECT_EQ(frame.intrinsics, expected.intrinsics);
    EXPECT_EQ(*frame.colour, *expected.colour);
    EXPECT_TRUE(std::ranges::equal(frame.depth->pixels(), expected.depth->pixels(),
                                   [](float a, float b) { return std::abs(a - b) <= 1.01e-4; }));
    EXPECT_THAT(pose.value(), PoseNear(*true_pose, 2e-6, 1e-6));
  }
}

TEST_F(Export, AScenarioBecomesALabelledTumFolder) {
  Make(plug, "tum", {"--set", "rig.camera.synchronised=true"});
  const auto [frame, pose] = SecondFrame(here / "tum");
  const std::string name = "0.033368927.png";
  const Image<std::uint16_t> mask = detail::LoadGrey16(here / "tum/masks" / name);
  ExpectLabelsOnThePlug([&](int x, int y) { return mask(x, y) == 1; },
                        here / "tum/clean_depth" / name, *frame.intrinsics, pose.value());
  EXPECT_THAT(ReadFile(here / "tum/mask_values.txt"), HasSubstr("1 plug"));
  EXPECT_THAT(ReadFile(here / "tum/associations.txt"),
              HasSubstr("0.000000 rgb/0.000000.png 0.000000 depth/0.000000.png\n"));
  EXPECT_TRUE(recording::Open(here / "tum")->truth()->Events());
}

TEST_F(Export, AScenarioBecomesALabelledBopDataSet) {
  Make(plug, "bop");
  const auto [frame, pose] = SecondFrame(here / "bop");
  const fs::path scene = here / "bop/test/000001";
  for (const char* masks : {"mask", "mask_visib"}) {
    const ColourImage mask = detail::LoadColour(scene / masks / "000001_000000.png");
    ExpectLabelsOnThePlug([&](int x, int y) { return mask(x, y).r == 255; },
                          scene / "clean_depth/000001.png", *frame.intrinsics, pose.value());
  }
  EXPECT_NEAR(LoadMesh(here / "bop/models/obj_000001.ply", 1).Bounds().sizes().z(), 76.2, 1e-3);
  const Setting model = Setting::Load(here / "bop/models/models_info.json").Near("1");
  EXPECT_NEAR(model.Near("diameter").AsNumber(), std::hypot(50.8, 76.2), 0.01);
  EXPECT_TRUE(model.Find("symmetries_continuous"));
  EXPECT_GT(Setting::Load(scene / "scene_gt_info.json")
                .Near("1")
                .items()
                .at(0)
                .Near("visib_fract")
                .AsNumber(),
            0.9);
}

TEST_F(Export, LeavesTheTruthOutOnRequest) {
  for (const char* format : {"mcap", "tum", "bop"}) {
    Make(plug, format, {"--no-truth", "--duration", "0.05"});
    const auto [rig, contents] = recording::OpenWithContents(here / format);
    EXPECT_EQ(rig->truth(), nullptr);
    EXPECT_FALSE(contents.scenario);
    for (const auto& stream : contents.streams) EXPECT_FALSE(stream.name.starts_with("/truth"));
  }
  for (const auto& [name, bytes] : here.Contents(".")) {
    EXPECT_THAT(name, testing::Not(testing::ContainsRegex("mask|clean|true|truth|_gt|events")));
  }
}

TEST_F(Export, ARobotIsDrivenByItsScenariosStages) {
  const std::string drive = WriteSmallDrive(here);
  Make(drive, "mcap");
  ASSERT_EQ(here.Skopos({"run", drive, "--out", "simulated", "--no-report"}).status, 0);
  ASSERT_EQ(
      here.Skopos({"run", drive, "--out", "replayed", "--no-report", "--replay", "mcap"}).status,
      0);
  EXPECT_EQ(here.Contents("replayed/estimate"), here.Contents("simulated/estimate"));
}

TEST_F(Export, RefusesBeforeItWritesAnything) {
  here.Write("taken/file", "precious");
  const std::string drive = WriteSmallDrive(here);
  const std::vector<std::pair<std::vector<std::string>, std::string>> cases = {
      {{"export", plug, "taken", "--to", "tum"}, "name a new or empty folder"},
      {{"export", plug, "taken/file", "--to", "mcap"}, "--overwrite"},
      {{"export", plug, "out", "--to", "tun"}, "did you mean 'tum'?"},
      {{"export", "gone.bag", "out", "--to", "tum"}, "there is no such file"},
      {{"export", "taken", "out", "--to", "tum"}, "none of the kinds of recording"},
      {{"export", drive, "out", "--to", "bop"}, "holds a camera, and there is none"}};
  for (const auto& [arguments, message] : cases) {
    const Outcome outcome = here.Skopos(arguments);
    EXPECT_EQ(outcome.status, 2);
    EXPECT_THAT(outcome.err, HasSubstr(message));
  }
  EXPECT_FALSE(fs::exists(here / "out"));
  EXPECT_EQ(ReadFile(here / "taken/file"), "precious");
}

TEST_F(Export, AVideoWithoutFfmpegSaysWhatToInstall) {
  here.Write("clip.mp4", "any bytes of a video");
  here.environment["PATH"] = here.path();
  const Outcome outcome = here.Skopos({"export", "clip.mp4", "out", "--to", "tum"});
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, HasSubstr("apt-get install ffmpeg"));
}

}  // namespace
}  // namespace skopos::test
