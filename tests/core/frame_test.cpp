#include "skopos/core/frame.hpp"

#include "skopos/core/detail/registration.hpp"
#include "support/images.hpp"
#include "support/instruction_sets.hpp"
#include "support/matchers.hpp"

namespace skopos {
namespace {

using std::chrono::milliseconds;
using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Pair;

TEST(KinectCodeModel, GivesTheDepthsOfATypicalUnit) {
  const KinectCodeModel model = KinectCodeModel::FromDevice(7.5, 120, 0.1042, 200);
  EXPECT_NEAR(model.scale_m, 345.489, 1e-3);
  EXPECT_NEAR(model.offset, 1089.408, 1e-3);
  for (const auto& [code, metres] :
       std::map<std::uint16_t, double>{{398, 0.5}, {744, 1}, {917, 2}, {1003, 4}, {1020, 5}}) {
    EXPECT_NEAR(model.Metres(code), metres, 0.005 * metres);
    EXPECT_EQ(std::lround(model.Code(metres)), code);
  }
}

TEST(KinectCodeModel, TakesCodesBeyondTenMetresForNoReading) {
  for (const std::uint16_t code : std::array<std::uint16_t, 4>{1055, 1090, 2047, 65535}) {
    EXPECT_EQ(KinectCodeModel().ToMetres(KinectCodeImage(1, 1, code))(0, 0), 0) << code;
  }
}

constexpr Intrinsics kLens{100, 60, 80, 80, 49.5, 29.5};

// Columns 40 to 59 show a post at 1 m, before a wall at 2 m.
DepthImage PostBeforeWall() {
  DepthImage depth(kLens.width, kLens.height, 2);
  for (int y = 0; y < depth.height(); ++y) std::fill_n(depth.row(y) + 40, 20, 1);
  return depth;
}

TEST(Registration, ShiftsByParallaxHidesWhatIsBehindAndLeavesAGap) {
  // A camera 0.1 m to the right sees the post 8 pixels further left, and the wall 4.
  const DepthImage depth =
      detail::Registration({kLens, MakePose({-0.1, 0, 0})}, kLens).Apply(PostBeforeWall());
  std::vector<float> expected(kLens.width, 2);
  std::fill_n(&expected[32], 20, 1);
  std::fill_n(&expected[52], 4, 0);
  std::fill_n(&expected[96], 4, 0);
  EXPECT_EQ(std::vector<float>(depth.row(30), depth.row(31)), expected);
}

TEST(Registration, LeavesNoHolesInAColourImageOfFinerPixels) {
  const DepthImage depth =
      detail::Registration({kLens}, kLens.Resized(250, 150)).Apply(PostBeforeWall());
  EXPECT_EQ(std::ranges::count(depth.pixels(), 0.0F), 0);
  EXPECT_EQ(depth(125, 75), 1);
}

TEST(Registration, EveryInstructionSetAgreesWithThePlainLoop) {
  Random random(1, "depth");
  DepthImage depth(kLens.width, kLens.height);
  for (float& pixel : depth.pixels()) pixel = static_cast<float>(random.Uniform(-0.3, 3));
  depth(3, 3) = std::numeric_limits<float>::quiet_NaN();
  depth(4, 4) = std::numeric_limits<float>::infinity();
  const Pose colour_from_depth = MakePose({-0.03, 0.002, -0.01}, {1, 0.01, 0.02, -0.01});
  for (const Intrinsics& colour :
       {Intrinsics{90, 70, 75, 74, 44, 36, {0.2, -0.5, 0.01, -0.02, 0.3, 0.1}},
        kLens.Resized(170, 100)}) {
    const detail::Registration registration({kLens, colour_from_depth}, colour);
    const DepthImage expected = registration.Apply(depth, detail::Kernel::kPlain);
    EXPECT_GT(std::ranges::count_if(expected.pixels(), [](float z) { return z > 0; }), 2000);
    test::ForEachInstructionSet([&] {
      EXPECT_LT(test::ShareDiffering(registration.Apply(depth), expected,
                                     [](float a, float b) { return !(std::abs(a - b) < 1e-5F); }),
                0.001);
    });
  }
}

// Feeds images at these times in ms, and gives each frame's times: depth, then colour, or -1.
std::vector<std::pair<int, int>> Paired(const std::map<int, char>& images) {
  FrameAssembler assembler({.cameras = {{.intrinsics = kLens}}});
  std::vector<std::pair<int, int>> pairs;
  const auto note = [&](const std::vector<Frame>& frames) {
    for (const Frame& frame : frames) {
      pairs.emplace_back(frame.depth ? frame.time / milliseconds(1) : -1,
                         frame.colour ? frame.colour_time / milliseconds(1) : -1);
    }
  };
  for (const auto& [ms, kind] : images) {
    Sample sample{milliseconds(ms), "camera",
                  DepthSample{std::make_shared<DepthImage>(kLens.width, kLens.height)}};
    if (kind == 'c') {
      sample.data = ColourSample{std::make_shared<ColourImage>(kLens.width, kLens.height)};
    }
    note(assembler.Add(sample));
  }
  note(assembler.Finish());
  return pairs;
}

TEST(FrameAssembler, PairsDepthWithTheNearestColourBeforeOrAfter) {
  EXPECT_THAT(Paired({{0, 'c'}, {5, 'd'}, {33, 'c'}, {60, 'd'}, {66, 'c'}}),
              ElementsAre(Pair(5, 0), Pair(60, 66)));
}

TEST(FrameAssembler, GoesOnWithOneStreamWhenTheOtherStops) {
  EXPECT_THAT(Paired({{0, 'c'}, {5, 'd'}, {38, 'd'}, {71, 'd'}}),
              ElementsAre(Pair(5, 0), Pair(38, -1), Pair(71, -1)));
  EXPECT_THAT(Paired({{0, 'd'}, {5, 'c'}, {100, 'c'}, {200, 'c'}}),
              ElementsAre(Pair(0, 5), Pair(-1, 200)));
}

TEST(FrameAssembler, RefusesAnImageOfAnotherSizeThanTheCalibrations) {
  FrameAssembler assembler({.cameras = {{.intrinsics = kLens}}});
  EXPECT_THAT(test::Refusal([&] {
                assembler.Add({Time(), "camera", DepthSample{std::make_shared<DepthImage>(8, 6)}});
              }),
              AllOf(HasSubstr("8x6"), HasSubstr("100x60")));
}

}  // namespace
}  // namespace skopos
