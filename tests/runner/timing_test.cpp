#include <gmock/gmock.h>

#include "session/histogram.hpp"
#include "session/live_clock.hpp"
#include "skopos/core/frame.hpp"
#include "skopos/core/random.hpp"

namespace skopos::runner {
namespace {

using std::chrono::milliseconds;
using testing::ElementsAre;
using testing::Pair;

TEST(DurationHistogram, QuantilesAreWithinAPercentOfThoseOfTheSortedValues) {
  Random random(1, "durations");
  DurationHistogram histogram;
  std::vector<Time> all;
  for (int i = 0; i < 1000; ++i) {
    histogram.Add(all.emplace_back(FromSeconds(std::pow(10, random.Uniform(-6, 1)))));
  }
  std::ranges::sort(all);
  for (const int rank : {1, 500, 950, 990, 1000}) {
    EXPECT_NEAR(ToSeconds(histogram.Quantile(rank / 1000.0)) / ToSeconds(all[rank - 1]), 1, 0.01);
  }
  EXPECT_EQ(histogram.max(), all.back());
}

// Offers each input at its own time, as a session does. A frame takes 25 ms, and all else no time.
class LiveClockTest : public testing::Test {
 protected:
  template <class T>
  void Arrive(int at_ms, const std::string& device) {
    const milliseconds now(at_ms);
    CatchUp(now);
    clock.Offer({Value(T(), now, device), Time()}, now);
    CatchUp(now);
  }

  void CatchUp(Time now) {
    while (const auto input = clock.Take(now)) {
      const Value& value = input->value;
      handled.emplace_back(value.subject() + std::to_string(value.time() / milliseconds(1)),
                           input->age / milliseconds(1));
      const bool is_frame = value.type() == Frame::kTypeName;
      clock.Book(milliseconds(is_frame ? 25 : 0), std::vector<Command>(is_frame ? 1 : 0));
    }
  }

 public:
  LiveClock clock;
  std::vector<std::pair<std::string, std::int64_t>> handled;  // Each with its wait in ms.
};

TEST_F(LiveClockTest, TakesTheNewestFrameWheneverTheStagesAreFree) {
  for (int at_ms = 0; at_ms <= 70; at_ms += 10) Arrive<Frame>(at_ms, "a");
  CatchUp(Time::max());
  EXPECT_THAT(handled, ElementsAre(Pair("a0", 0), Pair("a20", 5), Pair("a40", 10), Pair("a70", 5)));
  EXPECT_EQ(clock.dropped_frames(), 4);
}

TEST_F(LiveClockTest, KeepsOtherSamplesAndOtherCamerasFramesInOrder) {
  Arrive<Frame>(0, "a");
  Arrive<Frame>(5, "b");
  Arrive<WheelTicks>(6, "w");
  Arrive<Frame>(10, "a");
  Arrive<WheelTicks>(16, "w");
  CatchUp(Time::max());
  EXPECT_THAT(handled, ElementsAre(Pair("a0", 0), Pair("b5", 20), Pair("w6", 44), Pair("a10", 40),
                                   Pair("w16", 59)));
  EXPECT_EQ(clock.dropped_frames(), 0);
}

TEST_F(LiveClockTest, HoldsACommandBackUntilItsStepWouldHaveEnded) {
  Arrive<Frame>(100, "a");
  EXPECT_EQ(clock.TakeCommands(milliseconds(124)).size(), 0);
  EXPECT_EQ(clock.TakeCommands(milliseconds(125)).size(), 1);
}

}  // namespace
}  // namespace skopos::runner
