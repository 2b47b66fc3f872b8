#include <fmt/format.h>

#include "recording/bag_builder.hpp"
#include "skopos/core/detail/camera_file.hpp"
#include "skopos/core/detail/child_process.hpp"
#include "skopos/core/detail/image_codecs.hpp"
#include "skopos/core/estimates.hpp"
#include "skopos/recording/detail/contents.hpp"
#include "skopos/recording/detail/video_writer.hpp"
#include "support/files.hpp"
#include "support/matchers.hpp"

namespace skopos::recording {
namespace {

using std::chrono::milliseconds;
using test::PlayAll;
using test::PoseNear;
using test::Refusal;
using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

std::vector<Time> Times(const std::vector<Sample>& samples) {
  std::vector<Time> times(samples.size());
  std::ranges::transform(samples, times.begin(), &Sample::time);
  return times;
}

int Red(const Sample& sample) { return (*std::get<ColourSample>(sample.data).image)(0, 0).r; }
const DepthImage& Depth(const Sample& sample) { return *std::get<DepthSample>(sample.data).image; }

class Folders : public testing::Test {
 protected:
  void AddColour(const std::string& name, std::uint8_t red = 0) const {
    folder.Write(name, detail::EncodePng(ColourImage(4, 3, {red, 0, 0})));
  }

  void AddDepth(const std::string& name) const {
    Image<std::uint16_t> units(4, 3, 2000);
    units(2, 1) = 1000;
    folder.Write(name, detail::EncodePng(units));
  }

  test::TempFolder folder;
};

TEST_F(Folders, ImagesPlayInTheOrderInWhichPeopleCount) {
  for (const int number : {10, 9, 100})
    AddColour(fmt::format("clip/img/shot{}.PNG", number), static_cast<std::uint8_t>(number));
  folder.Write("clip/img/notes.txt", "");
  const std::vector<Sample> samples = PlayAll(*Open(folder / "clip", {.rate_hz = 10}));
  EXPECT_THAT(Times(samples), ElementsAre(Time(), milliseconds(100), milliseconds(200)));
  EXPECT_EQ(Red(samples[0]), 9);
  EXPECT_EQ(Red(samples[2]), 100);
  EXPECT_EQ(Red(PlayAll(*Open(folder / "clip/img", {.start_s = 0.05, .rate_hz = 10})).at(0)), 10);
}

TEST_F(Folders, ImagesTakeTheirTimesFromTheirNames) {
  AddColour("rgb/1305031102.175304.png");
  AddDepth("depth/1305031102160407000.png");
  AddDepth("depth/d_1305031102194.png");
  EXPECT_THAT(
      Times(PlayAll(*Open(folder.path()))),
      ElementsAre(Time(1305031102160407000), Time(1305031102175304000), Time(1305031102194000000)));
}

TEST_F(Folders, ColourAndDepthInOneFolderAreToldApartByName) {
  AddColour("1-color.png");
  AddColour("1-label.png");
  AddDepth("1-depth.png");
  EXPECT_EQ(Depth(PlayAll(*Open(folder.path())).at(1))(0, 0), 2);
  folder.Write("camera.yaml",
               detail::FormatCameraCalibration({{4, 3, 5, 5, 2, 1}, 10000}, "camera"));
  EXPECT_EQ(Depth(PlayAll(*Open(folder.path())).at(1))(0, 0), 0.2F);
  AddColour("2-color.png");
  EXPECT_THAT(Refusal([&] { Open(folder.path()); }), HasSubstr("2 colour and 1 depth images"));
}

class Bop : public Folders {
 protected:
  Bop() {
    for (const char* image : {"000003", "000030"}) {
      AddColour(fmt::format("test/000002/rgb/{}.png", image));
      AddDepth(fmt::format("test/000002/depth/{}.png", image));
    }
    folder.Write("test/000002/scene_camera.json",
                 "\xEF\xBB\xBF{\r\n"
                 R"("30": {"cam_K": [5, 0, 3, 0, 5, 1, 0, 0, 1], "depth_scale": 0.1},
                    "3": {"cam_K": [5, 0, 2, 0, 5, 1, 0, 0, 1], "depth_scale": 1.0,
                          "cam_R_w2c": [1, 0, 0, 0, 1, 0, 0, 0, 1], "cam_t_w2c": [0, 0, 700]}})");
    WritePoses("[0, -1, 0, 1, 0, 0, 0, 0, 1]");
  }

  void WritePoses(const std::string& rotation) const {
    const std::string instance =
        fmt::format(R"({{"obj_id": 5, "cam_R_m2c": {}, "cam_t_m2c": [10, 20, 900]}})", rotation);
    folder.Write("test/000002/scene_gt.json", fmt::format(R"({{"3": [{0}, {0}]}})", instance));
  }
};

TEST_F(Bop, GivesMetresAndOneCameraWhateverEachImageStates) {
  const std::unique_ptr<Rig> rig = Open(folder.path());
  EXPECT_EQ(rig->devices().cameras.at(0).intrinsics, (Intrinsics{4, 3, 5, 5, 2, 1}));
  const std::vector<Sample> samples = PlayAll(*rig);
  EXPECT_THAT(Times(samples), ElementsAre(milliseconds(100), milliseconds(100), milliseconds(1000),
                                          milliseconds(1000)));
  EXPECT_EQ(Depth(samples[1])(2, 1), 1);
  EXPECT_EQ(Depth(samples[3])(1, 1), 0.1F);

  const std::vector<Value> truth = rig->truth()->At(milliseconds(100));
  ASSERT_EQ(truth.size(), 3);
  EXPECT_THAT(truth[0].As<CameraPose>()->world_from_camera,
              PoseNear(MakePose({0, 0, -0.7}), 1e-12, 1e-7));
  EXPECT_THAT(truth[1].As<PartPose>()->camera_from_part,
              PoseNear(MakePose({0.01, 0.02, 0.9}, {1, 0, 0, 1}), 1e-12, 1e-7));
  EXPECT_EQ(truth[2].subject(), "obj_000005-2");
}

TEST_F(Bop, NamesTheEntryThatIsWrong) {
  const auto problem = [&] { return Refusal([&] { Open(folder.path()); }); };
  WritePoses("[1, 2, 3, 4, 5, 6, 7, 8, 9]");
  EXPECT_THAT(problem(), HasSubstr("scene_gt.json: entry '3': cam_R_m2c is no rotation"));
  WritePoses("[1,");
  EXPECT_THAT(problem(), AllOf(HasSubstr("scene_gt.json"), HasSubstr("line 1")));
  WritePoses(std::string(100'000, '['));
  EXPECT_THAT(problem(), HasSubstr("nested too deeply"));
  folder.Write("test/000003/scene_camera.json", "{}");
  EXPECT_THAT(problem(), HasSubstr("holds 2 BOP scenes"));
}

TEST(RealBop, HasThePublishedPoses) {
  SKIP_WITHOUT_DATA("primesense-stills/lmo");
  const std::unique_ptr<Rig> rig = Open(test::DataPath("primesense-stills/lmo"));
  const std::vector<Sample> samples = PlayAll(*rig);
  const std::vector<Value> truth = rig->truth()->At(samples.at(1).time);
  ASSERT_EQ(truth.size(), 8);
  // The watering can's centre lies behind the surface that is seen there, by under its radius.
  const Eigen::Vector3d centre = truth[1].As<PartPose>()->camera_from_part.translation();
  const Eigen::Vector2i pixel = rig->devices().cameras[0].intrinsics->Project(centre).cast<int>();
  EXPECT_NEAR(centre.z() - Depth(samples[1])(pixel.x(), pixel.y()), 0.05, 0.05);
}

class Video : public testing::Test {
 protected:
  void SetUp() override {
    if (!detail::FindProgram("ffmpeg")) GTEST_SKIP() << "ffmpeg is not installed";
  }

  test::TempFolder folder;
  std::filesystem::path file = folder / "-a: clip.mp4";
};

TEST_F(Video, PlaysWhatWasWritten) {
  VideoWriter writer(file, 10);
  for (int i = 0; i < 50; ++i)
    writer.Add(ColourImage(33, 20, {static_cast<std::uint8_t>(5 * i), 0, 0}));
  writer.Close();
  EXPECT_THAT(Refusal([&] { VideoWriter(file, 10); }), HasSubstr("--overwrite"));

  const auto [rig, contents] = OpenWithContents(file, {.start_s = 4, .stop_s = 4.2});
  EXPECT_EQ(contents.duration, milliseconds(5000));
  EXPECT_EQ(rig->devices().cameras.at(0).rate_hz, 10);
  const std::vector<Sample> samples = PlayAll(*rig);
  EXPECT_THAT(Times(samples),
              ElementsAre(milliseconds(4000), milliseconds(4100), milliseconds(4200)));
  EXPECT_NEAR(Red(samples.at(0)), 200, 4);
}

TEST_F(Video, GivesEachFrameItsOwnTime) {
  const std::filesystem::path uneven = folder / "uneven.mkv";
  detail::ChildProcess maker(
      {{"ffmpeg", "-nostdin", "-v", "error", "-f", "lavfi", "-i", "testsrc=s=32x24:r=10:d=1", "-vf",
        "select=eq(n\\,0)+eq(n\\,1)+eq(n\\,5)+eq(n\\,9)", "-fps_mode", "vfr", uneven}});
  ASSERT_EQ(maker.Wait().status, 0);
  EXPECT_THAT(Times(PlayAll(*Open(uneven))),
              ElementsAre(Time(), milliseconds(100), milliseconds(500), milliseconds(900)));
}

TEST_F(Video, RefusesWhatIsNone) {
  EXPECT_THAT(Refusal([&] { Open(folder.Write("text.mp4", "this is no video at all")); }),
              HasSubstr("text.mp4 is not a usable video"));
  EXPECT_THAT(Refusal([&] { VideoWriter(folder / "clip.txt", 10); }), HasSubstr(".mp4"));
}

}  // namespace
}  // namespace skopos::recording
