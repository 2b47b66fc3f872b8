#include <numbers>

#include "scoring/scores.hpp"
#include "scoring/surface_distance.hpp"
#include "support/matchers.hpp"

namespace skopos::runner {
namespace {

using Status = Judgement::Status;

// A rod that the truth has lying still for 100 frames.
class RodScores : public testing::Test {
 protected:
  RodScores() { truth.parts["rod"] = Steady(kTruePose, 100); }

  static Track Steady(const Pose& pose, int frames) {
    std::vector<detail::TimedPose> poses(frames, {.pose = pose});
    for (int i = 0; i < frames; ++i) poses[i].time = FromSeconds(i / 30.0);
    return {.path = detail::Trajectory(poses)};
  }

  Scores Scored() const { return Score({estimate, truth, knowledge, {}, Time()}); }

  Status StatusOf(const Expectation& expectation) const {
    const Scores scores = Scored();
    return Judge({expectation}, {.metrics = scores.metrics}, scores.lacking_truth).front().status;
  }

  inline static const Pose kTruePose = MakePose({0.1, 0, 0.8}, {0.8, 0.2, 0.5, -0.1});
  Knowledge knowledge{.parts = {{.name = "rod", .shape = Shape::OfCylinder(0.02, 0.2)}}};
  Results estimate;
  Results truth;
};

TEST_F(RodScores, MeasureTheCentreAndTheAxisWhateverTheRollOrTheEnd) {
  const Pose about_centre = MakePose({0, 0, 0.1});
  estimate.parts["rod"] =
      Steady(MakePose({0.003, 0.004, 0}) * kTruePose * about_centre *
                 Eigen::AngleAxisd(ToRadians(180 + 7), Eigen::Vector3d::UnitX()) *
                 Eigen::AngleAxisd(1.0, Eigen::Vector3d::UnitZ()) * about_centre.inverse(),
             100);
  const Metrics metrics = Scored().metrics;
  EXPECT_NEAR(metrics.at("parts.position_error_mm.median"), 5, 1e-4);
  EXPECT_NEAR(metrics.at("parts.rod.rotation_error_deg.max"), 7, 1e-4);
  EXPECT_EQ(metrics.at("parts.within_10mm_10deg"), 1);
}

TEST_F(RodScores, TheFieldsScoresCountAFrameWithNoEstimateAsAMiss) {
  estimate.parts["rod"] = Steady(kTruePose * MakePose({0, 0, 0.02}), 50);
  const Metrics metrics = Scored().metrics;
  EXPECT_NEAR(metrics.at("parts.add_mm.median"), 20, 1e-4);
  EXPECT_NEAR(metrics.at("parts.add_auc"), 0.5 * 0.8, 1e-6);
  EXPECT_NEAR(metrics.at("parts.add_s_auc"), 0.5, 0.015);  // A rod slides mostly into itself.
  EXPECT_EQ(metrics.at("parts.within_5cm_5deg"), 0.5);
  EXPECT_EQ(metrics.at("parts.within_10mm_10deg"), 0);
  EXPECT_EQ(StatusOf({.metric = "parts.visible_coverage", .min = 1}), Status::kNotJudged);
}

// The rod is hidden in frames 10 to 69, moved by 10 cm at frame 40, and found at `found`.
class HiddenRodScores : public RodScores {
 protected:
  Metrics WhenFoundAt(int found) {
    const auto moved_at = [](int frame) {
      std::vector<detail::TimedPose> poses = Steady(kTruePose, 100).path.poses();
      for (int i = frame; i < 100; ++i) poses[i].pose.translation().x() += 0.1;
      return Track{.path = detail::Trajectory(poses)};
    };
    truth.parts["rod"] = moved_at(40);
    estimate.parts["rod"] = moved_at(found);
    for (int i = 0; i < 100; ++i) {
      truth.parts["rod"].statuses[FromSeconds(i / 30.0)].confidence = i >= 10 && i < 70 ? 0 : 1;
    }
    return Scored().metrics;
  }
};

TEST_F(HiddenRodScores, OnlyVisibleFramesCountAndTheDelayRunsFromTheLastHiddenOne) {
  const Metrics prompt = WhenFoundAt(70);
  EXPECT_NEAR(prompt.at("parts.position_error_mm.max"), 100, 1e-6);
  EXPECT_NEAR(prompt.at("parts.visible_position_error_mm.max"), 0, 1e-6);
  EXPECT_EQ(prompt.at("parts.visible_within_10mm_10deg"), 1);
  EXPECT_EQ(prompt.at("parts.reappearances"), 1);
  EXPECT_NEAR(prompt.at("parts.recovery_delay_s.max"), 1 / 30.0, 1e-6);
  EXPECT_EQ(prompt.at("parts.recovered_within_500ms"), 1);
  EXPECT_EQ(WhenFoundAt(90).at("parts.recovered_within_500ms"), 0);
  EXPECT_EQ(WhenFoundAt(100).at("parts.recovered_within_500ms"), 0);
}

TEST_F(RodScores, AMostlySilentStageFailsThoughItsFewPosesArePerfect) {
  estimate.parts["rod"] = Steady(kTruePose, 5);
  EXPECT_EQ(StatusOf({.metric = "parts.position_error_mm.max", .max = 0.01}), Status::kMet);
  EXPECT_DOUBLE_EQ(Scored().metrics.at("parts.coverage"), 0.05);
  EXPECT_EQ(StatusOf({.metric = "parts.coverage", .min = 0.95}), Status::kMissed);
  EXPECT_EQ(StatusOf({.metric = "parts.within_10mm_10deg", .min = 0.95}), Status::kMissed);
}

TEST_F(RodScores, NoEstimateIsAMissButNoTruthIsNotJudged) {
  const Expectation expectation{.metric = "parts.position_error_mm.median", .max = 5};
  estimate.parts["rod"] = {};
  EXPECT_EQ(StatusOf(expectation), Status::kMissed);
  estimate.parts["rod"] = Steady(kTruePose, 100);
  truth.parts.clear();
  EXPECT_EQ(StatusOf(expectation), Status::kNotJudged);
}

TEST_F(RodScores, EventsAreOnTimeLateMissedOrFalse) {
  const auto connected = [](double seconds, const char* joint) {
    return EventRow{FromSeconds(seconds), "connected", joint};
  };
  truth.events = {connected(2, "a+b"), connected(4, "b+c"), connected(6, "c+d")};
  estimate.events = {connected(2.5, "a+b"), connected(3, "c+d"), connected(5, "a+d"),
                     connected(7, "b+c"), connected(8, "a+b")};
  const Metrics metrics = Scored().metrics;
  EXPECT_EQ(metrics.at("events.connected.on_time"), 1);
  EXPECT_EQ(metrics.at("events.connected.found"), 2);
  EXPECT_EQ(metrics.at("events.connected.missed"), 1);
  EXPECT_EQ(metrics.at("events.connected.false"), 3);  // Too early, never made, and a repeat.
  EXPECT_DOUBLE_EQ(metrics.at("events.connected.delay_s.mean"), (0.5 + 3) / 2);
  EXPECT_DOUBLE_EQ(metrics.at("events.connected.coverage"), 2.0 / 3);
}

TEST(SurfaceDistance, IsHalfASmallShiftOfASphere) {
  // The mean of |cos| over a sphere is one half. The sampled points' spacing adds a little.
  const SurfaceDistance sphere(MakeSphere(0.1, 96));
  EXPECT_NEAR(sphere.Between(Pose::Identity(), MakePose({0.006, 0, 0.008})), 0.005, 4e-4);
}

}  // namespace
}  // namespace skopos::runner
