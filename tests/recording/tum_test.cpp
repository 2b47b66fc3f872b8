#include <fmt/format.h>

#include "skopos/core/detail/camera_file.hpp"
#include "skopos/core/detail/image_codecs.hpp"
#include "skopos/core/estimates.hpp"
#include "skopos/recording/recording.hpp"
#include "support/files.hpp"
#include "support/matchers.hpp"

namespace skopos::recording {
namespace {

using std::chrono::milliseconds;
using test::Refusal;
using testing::AllOf;
using testing::HasSubstr;

constexpr Intrinsics kCamera{4, 3, 5.5, 5.25, 1.5, 1, {0.1, -0.2, 0, 0, 0.3}};

class TumFolder : public testing::Test {
 protected:
  TumFolder() {
    for (const char* name : {"a", "b"}) {
      folder.Write(fmt::format("rgb/{}.png", name),
                   detail::EncodePng(ColourImage(4, 3, {1, 2, 3})));
      folder.Write(fmt::format("depth/{}.png", name),
                   detail::EncodePng(Image<std::uint16_t>(4, 3, 2500)));
    }
    folder.Write("rgb.txt", "# colour\n1305031102.2 rgb/b.png\n1305031102.1 rgb/a.png\n");
    folder.Write("depth.txt", "1305031102.11 depth/a.png\r\n\r\n1305031102.21\tdepth\\b.png\r\n");
    folder.Write("camera.yaml", detail::FormatCameraCalibration({kCamera}, "camera"));
  }

  std::string Problem() const {
    return Refusal([&] {
      const auto rig = Open(folder.path());
      while (rig->Next()) {
      }
    });
  }

  static float FirstDepth(Rig& rig) {
    rig.Next();
    return (*std::get<DepthSample>(rig.Next()->data).image)(0, 0);
  }

  static constexpr Time kStart = std::chrono::seconds(1305031102);
  test::TempFolder folder;
};

TEST_F(TumFolder, GivesImagesInTimeOrderWithExactStamps) {
  const auto rig = Open(folder.path());
  EXPECT_EQ(rig->devices().cameras.at(0).intrinsics, kCamera);
  EXPECT_DOUBLE_EQ(rig->devices().cameras.at(0).rate_hz, 10);
  EXPECT_EQ(rig->truth(), nullptr);
  for (const int ms : {100, 110, 200, 210}) {
    EXPECT_LT(rig->progress(), 1);
    const Sample sample = rig->Next().value();
    EXPECT_EQ(sample.time, kStart + milliseconds(ms));
    EXPECT_EQ(std::holds_alternative<ColourSample>(sample.data), ms % 100 == 0);
  }
  EXPECT_FALSE(rig->Next());
  EXPECT_EQ(rig->progress(), 1);
}

TEST_F(TumFolder, TheUsersCalibrationBeatsTheFoldersWhichBeatsTheFormats) {
  EXPECT_EQ(FirstDepth(*Open(folder.path())), 0.5F);
  folder.Write("camera.yaml", detail::FormatCameraCalibration({kCamera, 1000}, "camera"));
  EXPECT_EQ(FirstDepth(*Open(folder.path())), 2.5F);

  Intrinsics mine = kCamera;
  mine.fx = 7;
  Options options;
  options.camera_calibration =
      folder.Write("mine.yaml", detail::FormatCameraCalibration({mine}, "x"));
  const auto rig = Open(folder.path(), options);
  EXPECT_EQ(rig->devices().cameras.at(0).intrinsics, mine);
  EXPECT_THAT(rig->notes().at("calibration"), HasSubstr("mine.yaml"));
  EXPECT_EQ(FirstDepth(*rig), 2.5F);
}

TEST_F(TumFolder, WithoutACalibrationUsesThePublishedOneOrAsks) {
  std::filesystem::remove(folder / "camera.yaml");
  EXPECT_THAT(Problem(), HasSubstr("calibration.camera=FILE"));
  folder.Write("rgb.txt", "# file: 'rgbd_dataset_freiburg3_walking.bag'\n1 rgb/a.png\n");
  const auto rig = Open(folder.path());
  EXPECT_EQ(rig->devices().cameras.at(0).intrinsics->fx, 535.4);
  EXPECT_THAT(rig->notes().at("calibration"), HasSubstr("freiburg3"));
}

TEST_F(TumFolder, PoseFilesAreTruth) {
  folder.Write("groundtruth.txt", "1 0 0 0 0 0 0 1\n1.02 2 0 0 0 0 0 1\n");
  folder.Write("parts/plug.txt", "1.01 0 0 3 0 0 0 1\n");
  const auto rig = Open(folder.path());
  const std::vector<Value> truth = rig->truth()->At(milliseconds(1010));
  ASSERT_EQ(truth.size(), 2);
  EXPECT_DOUBLE_EQ(truth[0].As<CameraPose>()->world_from_camera.translation().x(), 1);
  EXPECT_EQ(truth[1].subject(), "plug");
  EXPECT_EQ(truth[1].As<PartPose>()->camera_from_part.translation().z(), 3);
  EXPECT_TRUE(rig->truth()->At(milliseconds(2000)).empty());
}

TEST_F(TumFolder, AMissingImageIsRefusedBeforeTheRun) {
  std::filesystem::remove(folder / "depth/b.png");
  EXPECT_THAT(Refusal([&] { Open(folder.path()); }),
              AllOf(HasSubstr("depth.txt:3"), HasSubstr("depth/b.png is missing")));
}

TEST_F(TumFolder, AWrongImageIsNamed) {
  folder.Write("rgb/b.png", detail::EncodePng(ColourImage(8, 6)));
  EXPECT_THAT(Problem(), AllOf(HasSubstr("rgb/b.png is 8x6"), HasSubstr("4x3")));
  folder.Write("depth/a.png", detail::EncodePng(Image<std::uint8_t>(4, 3)));
  EXPECT_THAT(Problem(), AllOf(HasSubstr("depth/a.png"), HasSubstr("16 bits")));
}

TEST_F(TumFolder, AWrongCalibrationIsExplained) {
  const std::string size = "image_width: 4\nimage_height: 3\n";
  folder.Write("camera.yaml", size);
  EXPECT_THAT(Problem(), HasSubstr("needs the key 'camera_matrix'"));
  folder.Write("camera.yaml", size + "camera_matrix: [5, 0, 0, 0, 5, 0, 2, 1, 1]\n");
  EXPECT_THAT(Problem(), HasSubstr("[fx, 0, cx"));
  folder.Write("camera.yaml", size + "camera_matrix: [[5, 0, 2], [0, 5, 1], [0, 0, 1]]\n" +
                                  "distortion_model: equidistant\ndistortion_coefficients: [1]\n");
  EXPECT_THAT(Problem(), HasSubstr("'equidistant' is not supported"));
}

TEST(Open, SaysWhatItCannotRead) {
  const test::TempFolder folder;
  EXPECT_THAT(Refusal([&] { Open(folder / "absent"); }), HasSubstr("no such file or folder"));
  EXPECT_THAT(Refusal([&] { Open(folder.path()); }), HasSubstr("TUM RGB-D folder"));
}

TEST(RealTumFolder, ThePlugStandsWhereItsDepthIs) {
  SKIP_WITHOUT_DATA("peg-insert");
  const auto rig = Open(test::DataPath("peg-insert"));
  rig->Next();
  const Sample depth = rig->Next().value();
  const Pose camera_from_plug = rig->truth()->At(depth.time).at(0).As<PartPose>()->camera_from_part;
  const Eigen::Vector3d centre = camera_from_plug * Eigen::Vector3d(0, 0, 0.0381);
  const Eigen::Vector2i pixel = rig->devices().cameras[0].intrinsics->Project(centre).cast<int>();
  EXPECT_NEAR((*std::get<DepthSample>(depth.data).image)(pixel.x(), pixel.y()), centre.z() - 0.0254,
              0.01);
}

}  // namespace
}  // namespace skopos::recording
