// The Kinect's driver, through the stand-in libfreenect.
#include <gmock/gmock.h>

#include <fstream>

#include "../stand_in/shared_kinect.hpp"
#include "hw/served.hpp"
#include "kinect/factory_calibration.hpp"
#include "skopos/core/frame.hpp"
#include "skopos/hw/detail/doctor.hpp"
#include "support/files.hpp"
#include "support/matchers.hpp"

namespace skopos::hw {
namespace {

using namespace std::chrono_literals;
using test::FakeKinect;
using test::Served;
using testing::AllOf;
using testing::HasSubstr;

// How often the device was opened, and a stream started.
std::pair<int, int> OpensAndStarts(const Served& served) {
  const auto shared = std::make_unique<stand_in::SharedKinect>();
  std::ifstream(served.kinect_file()).read(reinterpret_cast<char*>(shared.get()), sizeof *shared);
  return {shared->opens, shared->starts};
}

bool GetsImages(Served& served, std::size_t count = 10) {
  served.samples.clear();
  return served.RunUntil([&] {
    return served.All<ColourSample>().size() >= count &&
           served.All<KinectDepthSample>().size() >= count;
  });
}

std::string RefusalWith(const char* defect) {
  FakeKinect kinect;
  Served served(kinect, {.kinect_defect = defect});
  served.wanted.options.camera.timeout_s = 2;
  return served.Refusal();
}

TEST(Kinect, ThatDoesNotOpenSaysWhy) {
  EXPECT_THAT(RefusalWith("no-power"), AllOf(HasSubstr("no Kinect"), HasSubstr("12 V")));
  EXPECT_THAT(RefusalWith("no-permission"), AllOf(HasSubstr("permission"), HasSubstr("udev")));
  EXPECT_THAT(RefusalWith("busy"),
              AllOf(HasSubstr("LIBUSB_ERROR_BUSY"), HasSubstr("another program")));
  EXPECT_THAT(RefusalWith("no-colour"),
              AllOf(HasSubstr("no colour image"), HasSubstr("bandwidth")));
}

TEST(Kinect, ThatOpensOnlyNowAndThenIsTriedAgain) {
  FakeKinect kinect;
  Served served(kinect, {.kinect_defect = "flaky"});
  served.Open();
  EXPECT_TRUE(GetsImages(served));
  EXPECT_GE(OpensAndStarts(served).first, 3);
}

TEST(Kinect, PairsRawImagesAcrossTheWrapOfItsClock) {
  FakeKinect kinect;
  Served served(kinect, {.wraps = true});
  FrameAssembler assembler(served.Open().devices());
  std::vector<std::pair<Time, Time>> times;
  const Time start = HostNow();
  served.RunUntil([&] {
    for (const Sample& sample : std::exchange(served.samples, {})) {
      EXPECT_LT(sample.time, HostNow());
      for (const Frame& frame : assembler.Add(sample)) {
        if (!frame.colour || !frame.depth) continue;
        EXPECT_EQ((*frame.colour)(5, 5), (Rgb{10, 20, 30}));
        EXPECT_NEAR((*frame.depth)(320, 240), 1, 0.002);
        times.emplace_back(frame.time, frame.colour_time);
      }
    }
    return !times.empty() && times.back().first > start + 3s;
  });
  ASSERT_GT(times.size(), 10);
  EXPECT_TRUE(std::ranges::is_sorted(times));
  EXPECT_GT(times.back().first, start + 3s);
  EXPECT_GT(std::ranges::count_if(times, [](const auto& at) { return at.first != at.second; }), 5);
}

TEST(Kinect, EmulatedAtASlowPaceStillGivesWholeFrames) {
  FakeKinect kinect;
  Served served(kinect, {.pace = 0.1});
  FrameAssembler assembler(served.Open().devices());
  int whole_frames = 0;
  EXPECT_TRUE(served.RunUntil([&] {
    for (const Sample& sample : std::exchange(served.samples, {})) {
      for (const Frame& frame : assembler.Add(sample)) {
        whole_frames += frame.colour && frame.depth ? 1 : 0;
      }
    }
    return whole_frames == 3;
  }));
}

TEST(Kinect, UsesItsOwnCalibration) {
  CameraDevice unit = detail::TypicalKinect();
  unit.intrinsics = {640, 480, 529.2, 525.6, 328.9, 250.5, {0.1, -0.25}};
  unit.codes = {342.2, 1086.7};
  unit.depth_viewpoint->intrinsics.fx = unit.depth_viewpoint->intrinsics.fy = 570.3;
  unit.depth_viewpoint->colour_from_depth =
      MakePose({-0.022, 0, 0}) * Eigen::AngleAxisd(0.02, Eigen::Vector3d(0.6, 0, 0.8));
  FakeKinect kinect(unit);
  Served served(kinect);
  for (const bool knows_colour : {false, true}) {
    if (knows_colour) served.wanted.camera->colour = unit.intrinsics;
    const Rig& rig = served.Open();
    const CameraDevice& camera = rig.devices().cameras.front();
    EXPECT_THAT(rig.notes().at("calibration"), HasSubstr("the Kinect's own, which"));
    EXPECT_NEAR(camera.codes.Metres(1003), unit.codes.Metres(1003), 1e-4);
    EXPECT_NEAR(camera.depth_viewpoint->intrinsics.fx, 570.3, 0.01);
    EXPECT_THAT(camera.depth_viewpoint->colour_from_depth,
                test::PoseNear(unit.depth_viewpoint->colour_from_depth, 3e-4, 2e-3));
    for (const Eigen::Vector3d& point :
         {Eigen::Vector3d(0.25, 0.2, 0.6), Eigen::Vector3d(-2, 1, 4)}) {
      EXPECT_THAT(
          camera.intrinsics->Project(camera.depth_viewpoint->colour_from_depth * point),
          test::VectorNear(
              unit.intrinsics->Project(unit.depth_viewpoint->colour_from_depth * point), 0.5));
    }
    served.Close();
  }
}

TEST(Kinect, ReadsATypicalUnitsConstantsAsLibfreenectDoes) {
  const freenect_registration stored{.zero_plane_info = {7.5F, 2.4F, 120, 0.1042F},
                                     .const_shift = 200};
  const KinectCalibration calibration = CalibrateKinect(&stored, std::nullopt);
  EXPECT_NEAR(calibration.device.codes.Metres(744), 1.000, 0.001);
  EXPECT_NEAR(calibration.device.codes.Metres(1003), 3.998, 0.001);
  EXPECT_NEAR(calibration.device.depth_viewpoint->intrinsics.fx, 575.8, 0.1);
  EXPECT_THAT(calibration.source, HasSubstr("a typical one's for colour"));
  const freenect_registration blank{};
  EXPECT_EQ(CalibrateKinect(&blank, std::nullopt).device.codes, KinectCodeModel());
}

TEST(Kinect, ASlowPipelineGetsTheNewestImagesAndACountOfTheRest) {
  FakeKinect kinect;
  Served served(kinect);
  served.Open();
  ASSERT_TRUE(GetsImages(served, 1));
  const int before = (*served.All<KinectDepthSample>().back().second.image)(0, 0);
  const std::int64_t dropped = served.health().dropped;
  for (const Time end = HostNow() + test::kPatience;
       served.health().dropped < dropped + 10 && HostNow() < end;) {
    std::this_thread::sleep_for(20ms);
  }
  ASSERT_TRUE(GetsImages(served, 1));
  EXPECT_GT((*served.All<KinectDepthSample>().front().second.image)(0, 0), before + 10);
}

TEST(Kinect, CarriesOnThroughSignalsAndFloodsOfLostPackets) {
  FakeKinect kinect;
  Served served(kinect, {.kinect_defect = "lossy"});
  served.wanted.options.camera.timeout_s = 30;
  served.Open();
  EXPECT_TRUE(served.RunUntil([&] { return served.health().corrupt > 600; }));
  EXPECT_TRUE(GetsImages(served));
  EXPECT_EQ(OpensAndStarts(served).first, 1);
  EXPECT_THAT(served.warnings, HasSubstr("packets keep being lost"));
  EXPECT_EQ(served.warnings.find("packets keep"), served.warnings.rfind("packets keep"));
}

TEST(Kinect, ThatFallsSilentIsRestartedThenReopenedAndRepeatsNoImage) {
  FakeKinect kinect;
  Served served(kinect, {.faults = {EmulatedFault::Parse("stall:2:3")}});
  served.wanted.options.camera.timeout_s = 1.5;
  served.Open();
  std::vector<int> numbers;
  EXPECT_TRUE(served.RunUntil([&] {
    for (const auto& [time, depth] : served.All<KinectDepthSample>())
      numbers.push_back((*depth.image)(0, 0));
    served.samples.clear();
    return served.HasWarned("is back") && OpensAndStarts(served).first > 1;
  }));
  const auto [opens, starts] = OpensAndStarts(served);
  EXPECT_GT(starts, 2 * opens);
  EXPECT_THAT(served.warnings, HasSubstr("images have stopped"));
  EXPECT_EQ(std::ranges::adjacent_find(numbers), numbers.end());
}

TEST(Kinect, GoesOnAfterAnUnpluggingAndReportsTheGap) {
  FakeKinect kinect;
  Served served(kinect, {.faults = {EmulatedFault::Parse("camera-unplug:2:1")}});
  served.Open();
  ASSERT_TRUE(served.RunUntil([&] {
    served.samples.clear();
    return served.HasWarned("dropped off the USB bus") && served.health().is_connected;
  }));
  EXPECT_TRUE(GetsImages(served));
  EXPECT_THAT(served.warnings, HasSubstr("after a gap of"));
  EXPECT_GE(served.health().gaps, 1);
}

TEST(Kinect, ThatHangsOnClosingIsLeftBehind) {
  FakeKinect kinect;
  Served served(kinect, {.kinect_defect = "hang"});
  served.wanted.options.camera.timeout_s = 30;
  served.Open();
  served.Close();
  // Its thread is still in the library, with the camera claimed.
  EXPECT_THAT(served.Refusal(), HasSubstr("BUSY"));
}

TEST(Kinect, GivesNoDepthWhileItTilts) {
  FakeKinect kinect;
  Served served(kinect);
  served.wanted.options.camera.auto_exposure = false;
  served.Open().Send({Tilt{ToRadians(20)}});
  const auto until_code_is = [&](std::uint16_t code) {
    return served.RunUntil([&] {
      const auto depths = served.All<KinectDepthSample>();
      served.samples.clear();
      return !depths.empty() && (*depths.back().second.image)(9, 9) == code;
    });
  };
  EXPECT_TRUE(until_code_is(KinectCodeModel::kNoReading));
  EXPECT_TRUE(until_code_is(FakeKinect::kWallCode));
  EXPECT_FALSE(served.HasWarned("tilt") || served.HasWarned("exposure")) << served.warnings;
}

TEST(Kinect, WithoutItsMotorStreamsAndSaysSo) {
  FakeKinect kinect;
  Served served(kinect, {.kinect_defect = "no-motor"});
  served.wanted.options.camera.tilt_deg = 10;
  served.Open();
  EXPECT_TRUE(GetsImages(served));
  EXPECT_THAT(served.warnings, HasSubstr("cannot tilt"));
}

class DoctorOfUsb : public testing::Test {
 protected:
  void Plug(const std::string& name, const std::map<std::string, std::string>& attributes) {
    const std::filesystem::path device = "sys/bus/usb/devices/" + name;
    std::filesystem::create_directories(root_ / device / "power");
    root_.Write(device / "idVendor", "045e\n");
    for (const auto& [key, value] : attributes) root_.Write(device / key, value + "\n");
  }

  void Make(const std::filesystem::path& file) {
    std::filesystem::create_directories(root_ / file.parent_path());
    root_.Write(file, "");
  }

  std::string Complaints() const {
    std::string text;
    for (const Finding& finding : ExamineKinectUsb(root_.path()).findings) {
      if (finding.grade != Finding::Grade::kFine) text += finding.fact + ": " + finding.cure + "\n";
    }
    return text;
  }

 private:
  test::TempFolder root_;
};

TEST_F(DoctorOfUsb, NamesEachMissingStepInTurn) {
  EXPECT_THAT(Complaints(), HasSubstr("no Kinect"));
  Plug("1-1.1", {{"idProduct", "02b0"}});
  EXPECT_THAT(Complaints(), AllOf(HasSubstr("its camera is not"), HasSubstr("12 V")));
  Plug("1-1.3", {{"idProduct", "02ae"},
                 {"busnum", "1"},
                 {"devnum", "12"},
                 {"speed", "12"},
                 {"power/control", "auto"}});
  EXPECT_THAT(Complaints(), AllOf(HasSubstr("/dev/bus/usb/001/012"), HasSubstr("12 Mbit/s"),
                                  HasSubstr("60-skopos.rules")));
  Plug("1-1.3", {{"speed", "480"}, {"power/control", "on"}});
  Make("dev/bus/usb/001/012");
  EXPECT_EQ(Complaints(), "");
  Make("sys/module/gspca_kinect/refcnt");
  EXPECT_THAT(Complaints(), HasSubstr("blacklist gspca_kinect"));
}

}  // namespace
}  // namespace skopos::hw
