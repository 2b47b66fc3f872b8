// The parts of a live rig that are told the time, and so can be tested without waiting.
#include <gmock/gmock.h>

#include "base/counters.hpp"
#include "base/safety.hpp"
#include "rig/device_clock.hpp"
#include "rig/sample_queue.hpp"
#include "skopos/core/frame.hpp"
#include "skopos/core/random.hpp"

namespace skopos::hw {
namespace {

using namespace std::chrono_literals;

class SafetyTest : public testing::Test {
 protected:
  Drive After(Time span, bool is_held = false) {
    Drive drive;
    for (const Time end = now + span; now < end;) drive = safety.Step(now += 10ms, is_held);
    return drive;
  }

  Safety safety{SpeedLimits()};
  Time now = 1h;

  void SetUp() override { After(10ms); }
};

TEST_F(SafetyTest, RampsUpToItsLimitAlongTheWantedCurve) {
  EXPECT_EQ(safety.Want({3, 6}), Safety::Verdict::kLimited);
  const Drive early = After(200ms);
  EXPECT_NEAR(early.forward_m_per_s, 0.1, 1e-9);
  EXPECT_NEAR(early.turn_rad_per_s, 0.2, 1e-9);
  EXPECT_NEAR(After(2s).forward_m_per_s, 0.3, 1e-9);
  safety.Want({0, -50});
  EXPECT_NEAR(After(2s).turn_rad_per_s, -1.2, 1e-9);
}

TEST_F(SafetyTest, AStopOrASpeedThatIsNotFiniteSkipsTheRamp) {
  for (const Drive drive : {Drive{}, Drive{NAN, 0}, Drive{0.1, INFINITY}}) {
    safety.Want({0.3, 0});
    After(1s);
    safety.Want(drive);
    EXPECT_TRUE(IsStop(After(10ms)));
  }
}

TEST_F(SafetyTest, StartsFromAStandstillAfterAHoldOrASuspension) {
  safety.Want({0.3, 0});
  After(1s);
  EXPECT_TRUE(IsStop(After(10ms, /*is_held=*/true)));
  EXPECT_NEAR(After(100ms).forward_m_per_s, 0.05, 1e-9);
  now += 5s;
  EXPECT_TRUE(IsStop(After(10ms)));
}

TEST_F(SafetyTest, AfterAHazardItWaitsUntilSomeoneHasNoticed) {
  for (const BaseReading& hazard :
       {BaseReading{.bump = {.left = true}}, BaseReading{.status = {.cliff = true}}}) {
    safety.Want({0.3, 0});
    After(1s);
    safety.Sense(hazard, now);
    EXPECT_TRUE(IsStop(After(10ms)));
    safety.Sense({}, now);
    safety.Want({0.3, 0});
    EXPECT_TRUE(IsStop(After(2s)));

    safety.Sense(hazard, now);
    safety.Want({});
    safety.Want({0.3, 0});
    EXPECT_TRUE(IsStop(After(2s)));
    safety.Want({-0.1, 0});
    EXPECT_NEAR(After(1s).forward_m_per_s, -0.1, 1e-9);
    safety.Sense({}, now);
    safety.Want({0.2, 0});
    EXPECT_NEAR(After(2s).forward_m_per_s, 0.2, 1e-9);
  }
}

TEST_F(SafetyTest, WithAWheelDroppedItDoesNotEvenBackAway) {
  safety.Sense({.status = {.wheel_drop = true}}, now);
  safety.Want({-0.1, 0});
  EXPECT_TRUE(IsStop(After(2s)));
  EXPECT_EQ(safety.hazard(), "a wheel has dropped");
}

TEST(Counters, WrapBothWaysAndLeaveOutWhatNoBaseCanDo) {
  Counters counters(8000);
  counters.Restart(16);
  counters.Add({65530, 5}, 0ms);
  counters.Add({4, 65531}, 20ms);
  EXPECT_EQ(counters.ticks().left, 10);
  EXPECT_EQ(counters.ticks().right, -10);
  EXPECT_EQ(counters.Add({4 + 4096, 65521}, 40ms), Counters::Verdict::kImpossible);
  counters.Add({24, 65511}, 60ms);
  EXPECT_EQ(counters.ticks().left, 30);

  for (int i = 0; i < 4; ++i) counters.Add({30000, 30000}, 80ms);
  EXPECT_EQ(counters.Add({30000, 30000}, 100ms), Counters::Verdict::kLeapt);
  counters.Add({30007, 30000}, 120ms);
  EXPECT_EQ(counters.ticks().left, 37);
}

TEST(Counters, HeadingStartsAtZeroAndSurvivesWrapsAndRestarts) {
  Counters counters(8000);
  counters.Add({.heading_rad = ToRadians(179)}, 0ms);
  counters.Add({.heading_rad = ToRadians(-179)}, 20ms);
  counters.Restart(16);
  counters.Add({.heading_rad = ToRadians(40)}, 5s);
  counters.Add({.heading_rad = ToRadians(41)}, 5020ms);
  EXPECT_NEAR(ToDegrees(counters.heading_rad()), 3, 1e-9);
}

TEST(DeviceClock, MessagesThatComeInBurstsKeepTheirSpacing) {
  DeviceClock clock(150ms);
  for (int burst = 1; burst <= 20; ++burst) {
    const Time arrival = 1h + burst * 90ms + 3ms;
    for (int i = 5; i >= 0; --i) clock.Observe(burst * 90ms - i * 15ms, arrival);
    for (int i = 5; i >= 0; --i)
      EXPECT_EQ(clock.ToHost(burst * 90ms - i * 15ms), arrival - i * 15ms);
  }
}

TEST(DeviceClock, FollowsADriftingKinectThroughItsWrapsAndAPause) {
  DeviceClock clock;
  Unwrapper unwrapper(32);
  Random random(1, "delays");
  for (int frame = 0; frame < 30 * 600; ++frame) {
    if (frame == 9000) frame += 30 * 50;  // Longer than half a wrap.
    const double true_s = frame / 30.0;
    const auto ticks = static_cast<std::uint32_t>(std::llround(true_s * 60e6 * (1 + 2e-4)));
    const Time device = FromSeconds(static_cast<double>(unwrapper.Unwrap(ticks)) / 60e6);
    clock.Observe(device, FromSeconds(true_s + 0.02 * std::pow(random.Uniform(), 2)));
    if (frame % 10500 > 60) {
      ASSERT_NEAR(ToSeconds(clock.ToHost(device)), true_s, 0.002) << frame;
    }
  }
}

TEST(SampleQueue, MergesDevicesInTimeOrderAndNeverGoesBack) {
  SampleQueue queue;
  queue.Push({20ms, "robot", WheelTicks{}});
  queue.Push({10ms, "camera", ColourSample{}});
  EXPECT_EQ(queue.Pop().device, "camera");
  EXPECT_EQ(queue.Pop().time, 20ms);
  queue.Push({15ms, "camera", ColourSample{}});
  EXPECT_GT(queue.Pop().time, 20ms);
}

TEST(SampleQueue, ABacklogLosesNeitherTurnsNorBumps) {
  SampleQueue queue;
  queue.Push({0ms, "robot", GyroRate{}});
  queue.Pop();
  queue.Push({1ms, "robot", Bump{.left = true}});
  for (int i = 1; i <= 1000; ++i)
    queue.Push({i * 20ms, "robot", GyroRate{{0, 0, i <= 100 ? 1.0 : 0}}});
  queue.Push({20s, "robot", Bump{}});

  EXPECT_TRUE(std::get<Bump>(queue.Pop().data).left);
  double turn_rad = 0;
  int count = 0;
  for (Time last{}; queue.first_time(); ++count) {
    const Sample sample = queue.Pop();
    if (const auto* gyro = std::get_if<GyroRate>(&sample.data))
      turn_rad += gyro->rad_per_s.z() * ToSeconds(sample.time - last);
    last = sample.time;
  }
  EXPECT_NEAR(turn_rad, 2, 1e-9);
  EXPECT_LE(count, 52);
}

TEST(SampleQueue, ASlowPipelineGetsWholeFramesOfTheNewestImages) {
  SampleQueue queue;
  FrameAssembler frames({{CameraDevice()}, {}});
  int count = 0;
  for (int i = 1; i <= 300; ++i) {
    queue.Push({i * 33ms - 5ms, "camera", ColourSample{std::make_shared<ColourImage>(4, 4)}});
    queue.Push({i * 33ms, "camera", DepthSample{std::make_shared<DepthImage>(4, 4)}});
    while (i % 10 == 0 && queue.first_time()) {
      for (const Frame& frame : frames.Add(queue.Pop())) {
        EXPECT_TRUE(frame.colour && frame.depth && frame.time == i * 33ms);
        ++count;
      }
    }
  }
  EXPECT_EQ(count, 30);
}

}  // namespace
}  // namespace skopos::hw
