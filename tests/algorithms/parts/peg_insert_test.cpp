// The tracker at its defaults, with no starting pose, on a real recording. Each test prints its
// figures.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "algorithms/parts/real_frames.hpp"
#include "skopos/algorithms/parts/part_tracker.hpp"
#include "skopos/core/detail/camera_file.hpp"
#include "skopos/core/detail/trajectory.hpp"
#include "support/files.hpp"

namespace skopos::algorithms {
namespace {

constexpr int kFirst = 160;
constexpr int kEnd = 370;

struct Recording {
  std::filesystem::path folder = test::DataPath("peg-insert");
  Intrinsics camera = LoadCameraCalibration(folder / "camera.yaml").intrinsics;
  detail::Trajectory reference = detail::Trajectory::Load(folder / "parts/plug.txt");
  std::map<int, Frame> frames;

  const Frame& At(int index) {
    if (!frames.contains(index)) {
      frames[index] = test::LoadFrame(folder / fmt::format("rgb/{:04}.jpg", index),
                                      folder / fmt::format("depth/{:04}.png", index), 1000, camera,
                                      FromSeconds(index / 30.0));
    }
    return frames[index];
  }
};

class PegInsert : public ::testing::Test {
 protected:
  void SetUp() override {
    SKIP_WITHOUT_DATA("peg-insert");
    recording_.emplace();
    cues_.table = FindTable({}, *At(kFirst).depth, recording_->camera);
  }

  const Frame& At(int index) { return recording_->At(index); }

  PartTracker MakeTracker(int seed, const PartTrackerOptions& options = {}) const {
    return {options, {.parts = {plug_}}, Random(seed, "tracker")};
  }

  // Absent for a frame with no reference pose.
  std::optional<bool> IsClose(const PartEstimate& estimate, int index) const {
    const std::optional<Pose> reference = recording_->reference.At(FromSeconds(index / 30.0));
    if (!reference) return std::nullopt;
    if (!estimate.pose) return false;
    const Pose& pose = estimate.pose->camera_from_part;
    const Eigen::Vector3d centre(0, 0, 0.0381);
    return (pose * centre - *reference * centre).norm() <= 0.01 &&
           DegreesFrom(pose, reference->linear().col(2)) <= 10;
  }

  static double DegreesFrom(const Pose& pose, const Eigen::Vector3d& axis) {
    return ToDegrees(std::acos(std::min(1.0, std::abs(pose.linear().col(2).dot(axis)))));
  }

  double ShareClose(int first, int step, const PartTrackerOptions& options = {}) {
    PartTracker tracker = MakeTracker(first, options);
    double close = 0;
    double judged = 0;
    for (int index = first; index < kEnd; index += step) {
      const std::optional<bool> is_close = IsClose(tracker.Track(At(index), cues_)[0], index);
      judged += is_close ? 1 : 0;
      close += is_close.value_or(false) ? 1 : 0;
    }
    return close / judged;
  }

  Part plug_{
      .name = "plug", .shape = Shape::OfCylinder(0.0508, 0.0762), .colour = Rgb{230, 200, 30}};
  std::optional<Recording> recording_;
  PartCues cues_;
};

TEST_F(PegInsert, IsFollowedInEveryFrameAndInEverySixthAndTenthFromAnyStart) {
  for (const int step : {1, 6, 10}) {
    double worst = 1;
    for (int first = kFirst; first < kFirst + step; ++first) {
      worst = std::min(worst, ShareClose(first, step));
    }
    fmt::print("every {} frames: at least {:.3f} within 10 mm and 10 degrees\n", step, worst);
    EXPECT_GE(worst, step == 1 ? 0.98 : 0.9) << step;
  }
  const double light =
      ShareClose(kFirst, 1, PartTrackerOptions::Of(PartTrackerOptions::Preset::kLight));
  fmt::print("the light preset: {:.3f}\n", light);
  EXPECT_GE(light, 0.98);
}

TEST_F(PegInsert, StaysUprightWhileSeatedThoughNothingTellsOfTheSocket) {
  PartTracker tracker = MakeTracker(1);
  double worst_deg = 0;
  for (int index = 280; index <= 336; ++index) {
    const PartEstimate plug = tracker.Track(At(index), cues_)[0];
    if (index < 316) continue;
    ASSERT_TRUE(plug.pose);
    worst_deg = std::max(worst_deg, DegreesFrom(plug.pose->camera_from_part, {0, -0.978, -0.207}));
  }
  fmt::print("seated, it leans by up to {:.1f} degrees\n", worst_deg);
  EXPECT_LE(worst_deg, 8);
}

TEST_F(PegInsert, IsNotClaimedUnderACoverAndIsBackWithinFiveFrames) {
  Frame cover = At(kFirst);
  cover.colour = std::make_shared<ColourImage>(640, 480, Rgb{128, 128, 128});
  cover.depth = std::make_shared<DepthImage>(640, 480, 0.4F);
  int covers = 0;
  int slowest = 0;
  for (int start = kFirst + 5; start + 35 <= kEnd; start += 5, ++covers) {
    SCOPED_TRACE(start);
    PartTracker tracker = MakeTracker(start);
    for (int index = start - 5; index < start; ++index) tracker.Track(At(index), cues_);
    for (int index = start; index < start + 30; ++index) {
      cover.time = cover.colour_time = FromSeconds(index / 30.0);
      EXPECT_NE(tracker.Track(cover, cues_)[0].status.state, PartStatus::State::kTracked);
    }
    int frames = 1;
    for (int index = start + 30; frames <= 5; ++index, ++frames) {
      const PartEstimate plug = tracker.Track(At(index), cues_)[0];
      if (plug.status.state != PartStatus::State::kTracked) continue;
      // With no reference pose, the plug is in or just over the socket.
      const Eigen::Vector3d centre = plug.pose->camera_from_part * Eigen::Vector3d(0, 0, 0.0381);
      const bool is_at_socket = (centre - Eigen::Vector3d(-0.048, 0.07, 0.751)).norm() < 0.02;
      if (IsClose(plug, index).value_or(is_at_socket)) break;
    }
    EXPECT_LE(frames, 5);
    slowest = std::max(slowest, frames);
  }
  fmt::print("after each of {} covers, it is back by frame {}\n", covers, slowest);
}

}  // namespace
}  // namespace skopos::algorithms
