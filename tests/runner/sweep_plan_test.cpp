#include <gmock/gmock.h>

#include "experiments/labels.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/random.hpp"
#include "sweep/lists.hpp"
#include "sweep/plan.hpp"
#include "sweep/trends.hpp"

namespace skopos::runner {
namespace {

using testing::ElementsAre;

TEST(SweepLists, SplitValuesOnlyAtCommasOutsideBracketsAndQuotes) {
  EXPECT_THAT(SplitValues("1, [2, [3]],{a: 4, b: '],'}"),
              ElementsAre("1", "[2, [3]]", "{a: 4, b: '],'}"));
  EXPECT_THAT(SplitValues(R"('a'',b',"c\",d")"), ElementsAre("'a'',b'", R"("c\",d")"));
  EXPECT_THAT(SplitValues(R"(it's,6" [,x)"), ElementsAre("it's", R"(6" [)", "x"));
}

TEST(SweepLists, ReadBackWhatTheyWrite) {
  Random random(1, "lists");
  for (int trial = 0; trial < 300; ++trial) {
    std::vector<std::int64_t> seeds = {random.Below(3)};
    while (random.Below(9) > 0) seeds.push_back(seeds.back() + 1 + random.Below(2));
    EXPECT_EQ(ParseSeeds(FormatRanges(seeds, "..")), seeds);

    std::string text;
    while (random.Below(12) > 0) text += "a,[]{}'\"\\: "[random.Below(10)];
    const std::string quoted = Setting::List({Setting::Text(text)}).ToLine();
    EXPECT_THAT(SplitValues(detail::Join({quoted, quoted}, ",")), ElementsAre(quoted, quoted));
  }
}

TEST(SweepLists, ShardsTakeEveryRunOnce) {
  for (const std::int64_t runs : {1, 7, 100}) {
    for (const int count : {1, 3, 11}) {
      std::int64_t next = 0;
      for (int i = 1; i <= count; ++i) {
        const Shard shard = Shard::Parse(std::to_string(i) + "/" + std::to_string(count));
        EXPECT_EQ(shard.First(runs), next);
        EXPECT_LE(shard.End(runs) - next, runs / count + 1);
        next = shard.End(runs);
      }
      EXPECT_EQ(next, runs);
    }
  }
}

TEST(SweepPlan, SetsAValueBeforeWhatGoesInsideIt) {
  const SweepPlan plan = SweepPlan::From({.scenarios = {"s"},
                                          .seeds = "5",
                                          .varied = {"a.x=1", "rig.camera={}", "pipeline=[a]"},
                                          .common = {.sets = {"rig={}", "rig.camera.model=m"}}});
  EXPECT_THAT(plan.design.Request(0, 5).sets, ElementsAre("pipeline=[a]", "rig={}", "rig.camera={}",
                                                          "rig.camera.model=m", "a.x=1"));
}

TEST(Labels, KeepWhatTellsThemApart) {
  EXPECT_THAT(ShortNames({"/data/hall/run1/", "/data/yard/run1"}),
              ElementsAre("hall/run1", "yard/run1"));
  EXPECT_THAT(FitLabels({"[table, blobs, ekf]", "[table, blobs, mcl]"}, 12),
              ElementsAre("...ekf]", "...mcl]"));
  EXPECT_EQ(Shorten("ééééé", 8), "éé...");
}

// The other key moves the metric by hundreds, and the seeds by 1 to either side.
TEST(Trends, ShowTheSpreadBetweenSeedsAndNotBetweenSettings) {
  for (const int others : {2, 9}) {
    RunTable table{.keys = {"scenario", "replay", "x", "other"}};
    for (const int x : {10, 1}) {
      for (int other = 0; other < others; ++other) {
        table.settings.push_back({"s", "", std::to_string(x), std::to_string(other)});
        for (const int seed : {0, 1, 2}) {
          table.Add({.setting = table.settings.size() - 1, .seed = seed},
                    {.metrics = {{"m", x + 100 * other + seed}}});
        }
      }
    }
    std::size_t bars = 0;
    for (const Plot::Series& series : Trends(table, 2).PlotOf("m").series) {
      EXPECT_EQ(series.points.at(1).y() - series.points.at(0).y(), 9);
      for (const auto& [low, high] : series.bars)
        EXPECT_NEAR(high.y() - low.y(), 2 * 4.302653 / std::sqrt(3), 1e-5);
      bars += series.bars.size();
    }
    EXPECT_EQ(bars, others == 2 ? 4 : 2);
  }
}

TEST(Trends, TakeNoMoreRoomForManySeeds) {
  RunTable table{.keys = {"scenario", "replay"}, .settings = {{"s", ""}}};
  Random random(1, "seeds");
  for (int seed = 0; seed < 10'000; ++seed)
    table.Add({.seed = seed}, {.metrics = {{"m", random.Uniform()}}});
  const Plot plot = PlotBySeed(table, "m");
  EXPECT_NEAR(plot.series.at(0).points.at(30).y(), 0.3, 0.02);
  EXPECT_LT(RenderPlot(plot).size(), 5000);
}

}  // namespace
}  // namespace skopos::runner
