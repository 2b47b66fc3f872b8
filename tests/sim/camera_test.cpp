#include <fmt/format.h>

#include "camera/colour_camera.hpp"
#include "camera/depth_camera.hpp"
#include "camera/unit.hpp"
#include "sim/scenes.hpp"
#include "simulation.hpp"
#include "skopos/core/detail/image_codecs.hpp"
#include "skopos/core/frame.hpp"
#include "support/files.hpp"
#include "support/images.hpp"
#include "support/instruction_sets.hpp"

namespace skopos::sim {
namespace {

using test::NextImage;

constexpr std::uint16_t kBlank = KinectCodeModel::kNoReading;

// The camera stands at the origin and looks along y, at a wall 2 m away.
std::unique_ptr<Rig> FacingAWall(std::string_view camera, std::string_view bodies = "",
                                 std::string_view light = "") {
  return test::Simulate(fmt::format(R"(
rig: {{camera: {{{}}}}}
world:
  camera: {{pose: [0, 0, 0], look_at: [0, 1, 0]}}
  light: {{{}}}
  bodies: {{wall: {{shape: {{box: [9, 1, 9]}}, pose: [0, 2.5, 0], colour: grey}}, {}}}
)",
                                    camera, light, bodies));
}

// A thin board 1 m away, whose edges are at x = -0.1 and 0.1.
constexpr std::string_view kBoard =
    "board: {shape: {box: [0.2, 0.001, 0.4]}, pose: [0, 1.0005, 0], colour: red}";
constexpr std::string_view kExact =
    "calibration_error: {focal_share: 0, centre_px: 0, shift: 0, turn_deg: 0, offset_codes: 0}";

// The readings in the middle of the image, less their mean.
Eigen::ArrayXXd Deviations(const KinectCodeImage& codes) {
  Eigen::ArrayXXd middle(400, 560);
  for (int y = 0; y < middle.rows(); ++y) {
    for (int x = 0; x < middle.cols(); ++x) middle(y, x) = codes(x + 40, y + 40);
  }
  return middle - middle.mean();
}

TEST(IdealCamera, GivesExactDepthAndEdgesWhereGeometryPutsThem) {
  const auto rig = FacingAWall("model: ideal", kBoard);
  const DepthImage depth = NextImage<DepthSample>(*rig);
  for (int x = 0; x < depth.width(); ++x) {
    EXPECT_NEAR(depth(x, 240), std::abs(x - 319.5) < 52.5 - 0.01 ? 1 : 2,
                std::abs(std::abs(x - 319.5) - 52.5) < 0.01 ? 1.1 : 1e-4)
        << x;
  }
  EXPECT_EQ(NextImage<DepthSample>(*rig), depth);
}

TEST(Kinect, HasTheAxialNoiseOfARealOne) {
  // On real flat patches: 0.58 codes, correlated by 0.69 at 1 pixel, 0.35 at 4 and 0.05 at 8.
  const auto rig = FacingAWall(fmt::format("{}, depth: {{dropout_share: 0}}", kExact));
  const KinectCodeImage codes = NextImage<KinectDepthSample>(*rig);
  const Eigen::ArrayXXd noise = Deviations(codes);
  const double variance = noise.square().mean();
  EXPECT_NEAR(codes(40, 40) - noise(0, 0), 1089.408 - 345.489 / 2, 0.1);
  EXPECT_NEAR(std::sqrt(variance), 0.58, 0.05);
  for (const auto& [lag, real] : std::map<int, double>{{1, 0.69}, {4, 0.35}, {8, 0.05}}) {
    EXPECT_NEAR((noise.leftCols(560 - lag) * noise.rightCols(560 - lag)).mean() / variance, real,
                0.1);
  }
  const double lasting = (noise * Deviations(NextImage<KinectDepthSample>(*rig))).mean() / variance;
  EXPECT_NEAR(lasting, 0.3 * 0.25 / variance, 0.06);
}

TEST(Kinect, CastsTheProjectorsShadowLeftOfNearThingsAndBlanksTheLastColumns) {
  const auto rig =
      FacingAWall(fmt::format("{}, depth: {{dropout_share: 0, edge_noise_px: 0}}", kExact), kBoard);
  const KinectCodeImage codes = NextImage<KinectDepthSample>(*rig);
  const auto blanks = [&](int from, int to) {
    return static_cast<double>(std::count(codes.row(240) + from, codes.row(240) + to, kBlank));
  };
  // The depth camera is 25 mm to the left, so it sees the board's left edge at column 271.3.
  EXPECT_NEAR(blanks(245, 273), 575.8 * 0.075 * (1.0 - 1.0 / 2), 1.5);
  EXPECT_EQ(blanks(0, 245), 0);
  EXPECT_LE(blanks(273, 632), 2);
  EXPECT_EQ(blanks(632, 640), 8);
}

TEST(Kinect, HasRaggedEdgesThatNeverBlendTwoDepths) {
  const auto rig = FacingAWall(kExact, kBoard);
  const KinectCodeImage codes = NextImage<KinectDepthSample>(*rig);
  Eigen::ArrayXd last_on_board = Eigen::ArrayXd::Zero(200);
  for (int y = 0; y < 200; ++y) {
    for (int x = 370; x < 400; ++x) {
      const int code = codes(x, y + 140);
      EXPECT_TRUE(std::abs(code - 744) < 5 || std::abs(code - 917) < 5 || code == kBlank) << code;
      if (code < 800) last_on_board[y] = x;
    }
  }
  EXPECT_NEAR(last_on_board.mean(), 314.5 + 575.8 * 0.125 - 0.5, 1.5);
  EXPECT_NEAR(std::sqrt((last_on_board - last_on_board.mean()).square().mean()), 0.85, 0.4);
}

TEST(Kinect, ReadsNothingTooNearTooFarOrAtAGrazingAngle) {
  const auto blank_share = [](std::string_view depth, std::string_view bodies = "") {
    const auto rig = FacingAWall(fmt::format("depth: {{{}}}", depth), bodies);
    const KinectCodeImage codes = NextImage<KinectDepthSample>(*rig);
    double blanks = 0;
    for (int y = 40; y < 440; ++y)
      blanks += static_cast<double>(std::count(codes.row(y) + 320, codes.row(y) + 335, kBlank));
    return blanks / (400 * 15);
  };
  EXPECT_LT(blank_share(""), 0.03);
  EXPECT_NEAR(blank_share("dropout_share: 0.3"), 0.3, 0.1);
  EXPECT_EQ(blank_share("range: [0.5, 1.9]"), 1);
  EXPECT_EQ(blank_share("range: [2.1, 6]"), 1);
  EXPECT_GT(blank_share("", "side: {shape: {box: [0.01, 2, 4]}, pose: [0.02, 1, 0]}, "), 0.3);
}

TEST(Kinect, RunsColourOnItsOwnClockAndIsALittleOffItsCalibration) {
  const auto rig = FacingAWall("colour: {width: 64, height: 48}, depth: {width: 64, height: 48}");
  std::map<bool, std::vector<double>> times_s;
  for (int i = 0; i < 40; ++i) {
    const Sample sample = rig->Next().value();
    times_s[std::holds_alternative<ColourSample>(sample.data)].push_back(ToSeconds(sample.time));
  }
  EXPECT_NEAR(10 / (times_s[true][10] - times_s[true][0]), 30.036, 1e-3);
  EXPECT_NEAR(10 / (times_s[false][10] - times_s[false][0]), 29.968, 1e-3);

  const Intrinsics told = *rig->devices().cameras[0].intrinsics;
  const Intrinsics real = rig->truth()->Label("camera", FromSeconds(times_s[true][10]))->intrinsics;
  EXPECT_NE(real.fx, told.fx);
  EXPECT_NEAR(real.fx / told.fx, 1, 0.005);
}

TEST(Kinect, RegisteredDepthLinesUpWithColourThroughADistortingLens) {
  const auto rig =
      FacingAWall("colour: {distortion: [0.2, 0, 0, 0, 0, 0, 0, 0]}",
                  "board: {shape: {box: [0.2, 0.001, 0.2]}, pose: [0.3, 1, 0.2], colour: red}");
  FrameAssembler assembler(rig->devices());
  Frame frame;
  while (!frame.colour || !frame.depth) {
    for (const Frame& complete : assembler.Add(rig->Next().value())) frame = complete;
  }
  std::array<Eigen::Vector3d, 2> sums = {Eigen::Vector3d::Zero(), Eigen::Vector3d::Zero()};
  for (int y = 0; y < 480; ++y) {
    for (int x = 0; x < 640; ++x) {
      const Rgb colour = (*frame.colour)(x, y);
      if (colour.r > colour.g + 50) sums[0] += Eigen::Vector3d(x, y, 1);
      if (std::abs((*frame.depth)(x, y) - 1) < 0.05) sums[1] += Eigen::Vector3d(x, y, 1);
    }
  }
  const Eigen::Vector2d centre = frame.intrinsics->Project({0.3, -0.2, 1});
  for (const Eigen::Vector3d& sum : sums) EXPECT_LT((sum.hnormalized() - centre).norm(), 3);
}

TEST(Renderer, ShadesByTheCosineAndCastsShadows) {
  const auto level = [](std::string_view light, int x) {
    const auto rig = FacingAWall("model: ideal", kBoard, light);
    return NextImage<ColourSample>(*rig)(x, 240).g;
  };
  // A level goes with the square root of the light.
  EXPECT_NEAR(level("from: [0, -1, 0], ambient: 0", 20), 128, 2);
  EXPECT_NEAR(level("from: [0, -1, 1.732], ambient: 0", 20), 128 * std::sqrt(0.5), 2);
  // A lamp at 30 degrees throws the board's shadow 0.58 m to the right.
  EXPECT_LT(level("from: [-1, -1.732, 0], ambient: 0", 471), 5);
  EXPECT_NEAR(level("from: [-1, -1.732, 0], ambient: 0, shadows: false", 471), 119, 2);
}

TEST(Renderer, ShowsAnImageOnABoxTheRightWayRound) {
  const test::TempFolder folder;
  ColourImage picture(64, 64);
  for (int y = 0; y < 32; ++y) std::fill_n(picture.row(y), 32, Rgb{0, 200, 0});
  const auto rig = FacingAWall(
      "model: ideal",
      fmt::format("sign: {{shape: {{box: [0.4, 0.01, 0.4]}}, pose: [0, 1, 0], image: '{}'}}",
                  folder.Write("sign.png", detail::EncodePng(picture)).string()),
      "from: [0, -1, 0], ambient: 0");
  const ColourImage image = NextImage<ColourSample>(*rig);
  EXPECT_NEAR(image(270, 190).g, 200, 3);
  EXPECT_LT(image(370, 190).g, 3);
  EXPECT_LT(image(270, 290).g, 3);
}

TEST(Kinect, EveryInstructionSetAgreesWithThePlainLoops) {
  const auto rig = test::Simulate(R"(
parts: {rod: {shape: {cylinder: {diameter: 0.05, length: 0.2}}, colour: red}, ball: {shape: {sphere: 0.1}}}
rig: {camera: {}}
world: {table: {pattern: wood}, hands: {left: {}}}
)");
  const std::vector<Drawable> drawables =
      dynamic_cast<Simulation&>(*rig).world().DrawablesAt(Time());
  CameraOptions options;
  options.colour.intrinsics = options.colour.intrinsics.Resized(322, 242);
  options.depth.intrinsics = options.depth.intrinsics.Resized(322, 242);
  const CameraDevice unit = Calibration(options);
  const Pose pose = LookAt({0, -0.6, 0.6}, {0, 0, 0});
  const auto capture = [&](detail::Kernel kernel) {
    const Random random(1, "camera");
    return std::pair(
        ColourCamera(options.colour, unit, true, random, kernel)
            .Capture(drawables, pose, LightOptions().At(Time())),
        DepthCamera(options.depth, unit, random, kernel).CaptureCodes(drawables, pose));
  };
  const auto plain = capture(detail::Kernel::kPlain);
  test::ForEachInstructionSet([&] {
    const auto [colour, codes] = capture(detail::Kernel::kVector);
    EXPECT_LT(test::ShareDiffering(codes, plain.second, std::not_equal_to<>()), 0.002);
    EXPECT_LT(test::ShareDiffering(
                  colour, plain.first,
                  [](Rgb a, Rgb b) {
                    return std::abs(a.r - b.r) + std::abs(a.g - b.g) + std::abs(a.b - b.b) > 6;
                  }),
              0.002);
  });
}

}  // namespace
}  // namespace skopos::sim
