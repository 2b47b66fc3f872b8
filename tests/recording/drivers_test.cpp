#include <numbers>

#include "recording/bag_builder.hpp"
#include "ros/sensor_messages.hpp"
#include "skopos/core/estimates.hpp"
#include "skopos/core/frame.hpp"
#include "skopos/recording/detail/contents.hpp"
#include "support/files.hpp"
#include "support/matchers.hpp"

// Bags laid out as ROS's camera and robot drivers lay them out.
namespace skopos::recording::ros {
namespace {

using std::chrono::milliseconds;
using std::chrono::seconds;
using std::numbers::pi;
using test::PlayAll;
using test::PoseNear;
using test::Refusal;
using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

constexpr Time kStart = seconds(1'700'000'000);
constexpr Time kStep = milliseconds(100);
constexpr Intrinsics kLens{16, 12, 20, 20, 7.5, 5.5};

const Pose kBodyFromOptical = MakePose({0, 0, 0}, {0.5, -0.5, 0.5, -0.5});

template <class T>
std::vector<T> Only(const std::vector<Sample>& samples) {
  std::vector<T> found;
  for (const Sample& sample : samples) {
    if (const T* data = std::get_if<T>(&sample.data)) found.push_back(*data);
  }
  return found;
}

class Drivers : public testing::Test {
 protected:
  // Three images, whose bytes are all `fill`; depth has a nearer pixel in its middle.
  void AddImages(const std::string& topic, const std::string& frame, const std::string& encoding,
                 char fill = 1) {
    const bool is_depth = encoding == "16UC1" || encoding == "mono16";
    const std::uint32_t step = 16 * (encoding.ends_with("rgb8") ? 3 : 1 + int{is_depth});
    std::string data(12 * step, fill);
    if (is_depth) {
      data.clear();
      for (int i = 0; i < 16 * 12; ++i)
        Put(data, static_cast<std::uint16_t>(i == 6 * 16 + 8 ? 500 : 2000));
    }
    for (int i = 0; i < 3; ++i) {
      const Time time = kStart + i * kStep;
      bag.Add(topic, time, ImageMessage{{time, frame}, 12, 16, encoding, 0, step, data});
    }
  }

  void AddInfo(const std::string& topic, const std::string& frame, const Intrinsics& lens = kLens) {
    bag.Add(topic, kStart,
            CameraInfo{.header = {kStart, frame},
                       .height = static_cast<std::uint32_t>(lens.height),
                       .width = static_cast<std::uint32_t>(lens.width),
                       .distortion_model = "plumb_bob",
                       .d = {lens.distortion[0]},
                       .k = {lens.fx, 0, lens.cx, 0, lens.fy, lens.cy, 0, 0, 1},
                       .p = {19, 0, 7, 0, 0, 19, 5, 0, 0, 0, 1, 0}});
  }

  void AddLink(const std::string& parent, const std::string& child, const Pose& pose,
               const std::string& topic = "/tf_static", Time time = kStart) {
    bag.Add(topic, time, TfMessage{{{{time, parent}, child, ToTransform(pose)}}});
  }

  void AddOdometry(const std::string& topic, Time stamp, Time log_time, const Pose& pose) {
    bag.Add(topic, log_time,
            OdometryMessage{
                {stamp, "odom"}, "base_footprint", {ToMessage(pose)}, {{{0.2}, {0, 0, 0.1}}}});
  }

  std::unique_ptr<Rig> Play(const std::string& yaml = "") const {
    Options options;
    ReadOptions(Setting::Parse(yaml, "test"), options);
    return Open(folder.Write("drive.mcap", bag.Mcap(4)), options);
  }

  static DepthImage FirstFrameDepth(Rig& rig) {
    FrameAssembler assembler(rig.devices());
    for (const Sample& sample : PlayAll(rig)) {
      for (const Frame& frame : assembler.Add(sample)) return *frame.depth;
    }
    return {};
  }

  test::TempFolder folder;
  test::BagBuilder bag;
  test::Warnings warnings;
};

TEST_F(Drivers, RealSenseTakesAlignedDepthAndNeverInfrared) {
  AddImages("/camera/camera/infra1/image_rect_raw", "infra", "mono8");
  AddImages("/camera/camera/infra2/image_rect_raw", "infra2", "16UC1");
  AddImages("/camera/camera/depth/image_rect_raw", "depth", "16UC1");
  AddImages("/camera/camera/aligned_depth_to_color/image_raw", "colour", "16UC1");
  AddImages("/camera/camera/color/image_raw", "colour", "rgb8");
  bag.Add("/camera/camera/color/camera_info", kStart, CameraInfo{});  // Zeros come first.
  AddInfo("/camera/camera/color/camera_info", "colour");
  bag.Add("/camera/camera/imu", kStart, Imu{});
  const std::unique_ptr<Rig> rig = Play();
  EXPECT_EQ(rig->notes().at("played"),
            "depth from /camera/camera/aligned_depth_to_color/image_raw, "
            "colour from /camera/camera/color/image_raw");
  const CameraDevice& camera = rig->devices().cameras.at(0);
  EXPECT_EQ(camera.intrinsics, kLens);
  EXPECT_FALSE(camera.depth_viewpoint);
  EXPECT_DOUBLE_EQ(camera.rate_hz, 10);
  EXPECT_TRUE(rig->devices().bases.empty());
  EXPECT_EQ(rig->truth(), nullptr);
  EXPECT_EQ(warnings.text, "");
}

// The depth camera is 5 cm to the left, so a point at 0.5 m moves 2 pixels that way.
TEST_F(Drivers, FreenectDepthIsRegisteredThroughTf) {
  AddImages("/camera/rgb/image_raw", "/rgb_optical", "bayer_grbg8");
  AddImages("/camera/depth/image_raw", "/depth_optical", "16UC1");
  AddInfo("/camera/rgb/camera_info", "/rgb_optical");
  AddInfo("/camera/depth/camera_info", "/depth_optical");
  Play();
  EXPECT_THAT(warnings.text, HasSubstr("/tf gives no pose of the depth camera 'depth_optical'"));
  EXPECT_EQ(FirstFrameDepth(*Play("colour_from_depth: [0.05, 0, 0]"))(10, 6), 0.5);

  AddLink("/camera_link", "/rgb_optical", kBodyFromOptical, "/tf");
  AddLink("camera_link", "depth_frame", MakePose({0, 0.05, 0}), "/tf", kStart + kStep);
  AddLink("depth_frame", "depth_optical", kBodyFromOptical);
  EXPECT_EQ(FirstFrameDepth(*Play())(6, 6), 0.5);
}

TEST_F(Drivers, TheRealSenseSdkHasItsOwnPosesAndDepthUnit) {
  AddImages("/device_0/sensor_0/Depth_0/image/data", "0", "mono16");
  AddImages("/device_0/sensor_1/Color_0/image/data", "0", "rgb8");
  AddInfo("/device_0/sensor_0/Depth_0/info/camera_info", "");
  AddInfo("/device_0/sensor_1/Color_0/info/camera_info", "");
  bag.Add("/device_0/sensor_0/Depth_0/tf/0", {}, Transform{});
  bag.Add("/device_0/sensor_1/Color_0/tf/0", {}, Transform{{0.0125, 0, 0}});
  bag.Add("/device_0/sensor_0/option/Depth Units/value", {}, Float32{0.00025F});
  EXPECT_EQ(FirstFrameDepth(*Play())(10, 6), 0.125);
  EXPECT_EQ(OpenWithContents(folder / "drive.mcap").contents.duration, 2 * kStep);
  EXPECT_EQ(warnings.text, "");
}

TEST_F(Drivers, IntrinsicsAreThoseOfTheVeryImage) {
  AddImages("/a/image_rect_color", "a", "rgb8");
  AddInfo("/a/camera_info", "a", {16, 12, 20, 20, 7.5, 5.5, {0.3}});
  EXPECT_EQ(Play()->devices().cameras[0].intrinsics, (Intrinsics{16, 12, 19, 19, 7, 5}));

  AddImages("/b/image_raw", "b", "rgb8");
  AddInfo("/b/camera_info", "b", {32, 24, 40, 40, 15.5, 11.5});
  EXPECT_EQ(Play("topics: {colour: b/image_raw}")->devices().cameras[0].intrinsics, kLens);
  EXPECT_THAT(warnings.text, HasSubstr("is for 32x24, and is scaled to the 16x12"));

  AddImages("/c/image_raw", "c", "rgb8");
  AddInfo("/c/camera_info", "c", {32, 12, 40, 40, 15.5, 5.5});
  EXPECT_FALSE(Play("topics: {colour: /c/image_raw}")->devices().cameras[0].intrinsics);
  EXPECT_THAT(warnings.text, HasSubstr("it is for 32x12, and the images are 16x12"));
}

TEST_F(Drivers, TwoCamerasAreNotMixedAndTheChoiceIsSaid) {
  for (const std::string side : {"/left", "/right"}) {
    AddImages(side + "/color/image_raw", side, "rgb8");
    AddImages(side + "/depth/image_raw", side, "16UC1");
  }
  Play();
  EXPECT_THAT(warnings.text, HasSubstr("/left/color/image_raw plays as colour, and /right/color"));
  EXPECT_THAT(Play("topics: {colour: /right/color/image_raw}")->notes().at("played"),
              HasSubstr("depth from /right/"));
  EXPECT_FALSE(Play("topics: {depth: none}")->devices().cameras[0].has_depth);
}

TEST_F(Drivers, SaysWhyAStreamCannotBeHadBesideTheTopicsThatAreThere) {
  AddImages("/image", "camera", "nv24");
  bag.Add("/chatter", kStart, String{"hello"});
  const auto topics = HasSubstr("Its topics: /chatter (String), /image (Image)");
  EXPECT_THAT(Refusal([&] { Play(); }), AllOf(HasSubstr("has no images, odometry"), topics));
  EXPECT_THAT(warnings.text, HasSubstr("/image is left out: the encoding 'nv24' is not supported"));
  EXPECT_THAT(
      Refusal([&] { Play("topics: {depth: /deep}"); }),
      AllOf(HasSubstr("recording.topics.depth names '/deep', but there is no such"), topics));
  EXPECT_THAT(Refusal([&] { Play("topics: {scan: /chatter}"); }),
              HasSubstr("it is a std_msgs/String, not a sensor_msgs/LaserScan"));
  bag.encoding = "protobuf";
  EXPECT_THAT(Refusal([&] { Play("topics: {colour: /image}"); }),
              HasSubstr("'protobuf' is not supported"));
}

TEST_F(Drivers, NamesAMessageThatIsBroken) {
  AddImages("/image", "camera", "rgb8");
  bag.entries.back().data.resize(100);
  EXPECT_THAT(Refusal([&] { PlayAll(*Play()); }),
              HasSubstr("drive.mcap: the message on /image at 1700000000.200000 s: "));
}

TEST_F(Drivers, ATurtleBotHasItsSensorsWhereTfPutsThem) {
  AddLink("base_footprint", "base_link", MakePose({0, 0, 0.01}));
  AddLink("base_link", "base_scan", MakePose({-0.03, 0, 0.17}));
  AddLink("base_link", "imu_link", MakePose({0, 0, 0}, {0, 1, 0, 0}));  // Upside down.
  AddLink("base_link", "camera_link", MakePose({0.07, 0, 0.1}));
  AddImages("/camera/image_raw", "camera_link", "rgb8");
  for (int i = 0; i < 3; ++i) {
    const Time time = kStart + i * kStep;
    AddOdometry("/odom", time, time, MakePlanarPose(5, 1 + 0.02 * i, pi / 2));
    AddOdometry("/ground_truth/odom", time, time, MakePlanarPose(i, 0, 0));
    bag.Add("/imu", time, Imu{.header = {time, "imu_link"}, .angular_velocity = {0, 0, -0.1}});
    bag.Add(
        "/scan", time,
        LaserScan{{time, "base_scan"}, 1, -1, -1, 0, 0, 0.12F, 3.5F, {INFINITY, 2, 0.05F, NAN}});
    bag.Add("/joint_states", time, JointState{{time}, {"arm"}, {1}});
    bag.Add("/joint_states", time,
            JointState{{time},
                       {"wheel_drop_left_joint", "wheel_right_joint", "wheel_left_joint"},
                       {0, -2.0 * i, WrapAngle(2.0 * i)}});
  }
  EXPECT_THAT(Play()->devices().bases.at(0).samples,
              ElementsAre("odometry", "range-scan", "gyro-rate"));

  const std::unique_ptr<Rig> rig = Play("wheels: {separation: 0.16, diameter: 0.066}");
  const Pose mount = MakePose({0.07, 0, 0.11}) * kBodyFromOptical;
  EXPECT_THAT(rig->devices().cameras.at(0).base_from_camera, PoseNear(mount, 1e-12, 1e-7));
  const std::vector<Sample> samples = PlayAll(*rig);
  EXPECT_THAT(Only<Odometry>(samples).at(2).start_from_base,
              PoseNear(MakePose({0.04, 0, 0}), 1e-12, 1e-7));
  EXPECT_NEAR(Only<GyroRate>(samples).at(0).rad_per_s.z(), 0.1, 1e-12);
  const RangeScan scan = Only<RangeScan>(samples).at(0);
  EXPECT_THAT(scan.base_from_sensor, PoseNear(MakePose({-0.03, 0, 0.18}), 1e-12, 1e-7));
  EXPECT_EQ(scan.first_angle_rad, -2);
  EXPECT_THAT(scan.ranges_m, ElementsAre(0, 0, 2, 0));
  const double ticks_per_rad = rig->devices().bases[0].wheels->ticks_per_turn / (2 * pi);
  EXPECT_NEAR(Only<WheelTicks>(samples).at(2).left / ticks_per_rad, 4, 1e-9);
  EXPECT_NEAR(Only<WheelTicks>(samples).at(2).right / ticks_per_rad, -4, 1e-9);

  const std::vector<Value> truth = rig->truth()->At(kStart + kStep / 2);
  EXPECT_THAT(truth.at(0).As<CameraPose>()->world_from_camera,
              PoseNear(MakePose({0.5, 0, 0}) * mount, 1e-9, 1e-7));
  EXPECT_THAT(truth.at(1).As<RobotPose>()->world_from_robot,
              PoseNear(MakePose({0.5, 0, 0}), 1e-9, 1e-7));
  EXPECT_TRUE(Only<PoseFix>(samples).empty());
  EXPECT_EQ(Only<PoseFix>(PlayAll(*Play("topics: {pose: /ground_truth/odom}"))).size(), 3);
}

TEST_F(Drivers, TheTumBenchmarkHasItsTruthInTf) {
  AddImages("/camera/rgb/image_color", "/openni_rgb_optical_frame", "rgb8");
  for (int i = 0; i <= 20; ++i) {
    const Time time = kStart + i * milliseconds(10);
    AddLink("/world", "/kinect", MakePose({0.01 * i, 0, 1}), "/tf", time);
    AddLink("/kinect", "/openni_rgb_optical_frame", kBodyFromOptical, "/tf",
            time + milliseconds(5));
  }
  const std::unique_ptr<Rig> rig = Play();
  rig->Next();
  rig->Next();
  EXPECT_THAT(
      rig->truth()->At(kStart + milliseconds(105)).at(0).As<CameraPose>()->world_from_camera,
      PoseNear(MakePose({0.105, 0, 1}) * kBodyFromOptical, 1e-9, 1e-7));
  EXPECT_THAT(Refusal([&] { Play("truth_frame: map"); }),
              HasSubstr("openni_rgb_optical_frame, kinect, world"));
}

class Clocks : public Drivers {
 protected:
  // Odometry at each step, and a gyro halfway between.
  void AddDrive(int steps, const std::function<Time(Time)>& gyro_stamp, Time gyro_latency = {}) {
    for (int i = 0; i < steps; ++i) {
      const Time time = kStart + i * kStep;
      AddOdometry("/odom", time, time, Pose::Identity());
      bag.Add("/imu", time + kStep / 2 + gyro_latency, Imu{{gyro_stamp(time + kStep / 2)}});
    }
  }

  static void ExpectAlternation(const std::vector<Sample>& samples, std::size_t count,
                                Time first = kStart) {
    ASSERT_EQ(samples.size(), count);
    for (std::size_t i = 0; i < count; ++i)
      EXPECT_EQ(samples[i].time, first + static_cast<int>(i) * kStep / 2);
  }
};

TEST_F(Clocks, SamplesComeInTheOrderOfTheirStamps) {
  AddDrive(100, std::identity(), milliseconds(700));
  ExpectAlternation(PlayAll(*Play()), 200);
  ExpectAlternation(PlayAll(*Play("{start: 6, stop: 7}")), 21, kStart + seconds(6));
  EXPECT_EQ(warnings.text, "");
}

TEST_F(Clocks, StampsOfZeroGiveWayToLogTimes) {
  AddDrive(10, [](Time /*time*/) { return Time(); });
  ExpectAlternation(PlayAll(*Play()), 20);
}

TEST_F(Clocks, ATopicOnAnotherClockIsShifted) {
  AddDrive(10, [](Time time) { return time - kStart + seconds(42); });
  ExpectAlternation(PlayAll(*Play()), 20);
  EXPECT_THAT(warnings.text, HasSubstr("/imu are on another clock"));
  EXPECT_LT(Play("clock: stamp")->Next()->time, seconds(43));
}

TEST_F(Clocks, AMessageThatComesTooLateIsLeftOutWithAWarning) {
  AddDrive(50, [](Time time) { return time == kStart + milliseconds(4050) ? kStart : time; });
  EXPECT_EQ(PlayAll(*Play()).size(), 99);
  EXPECT_THAT(warnings.text, HasSubstr("recording.clock=log keeps them"));
  ExpectAlternation(PlayAll(*Play("clock: log")), 100);
}

}  // namespace
}  // namespace skopos::recording::ros
