#include "compare/comparison.hpp"

#include <gmock/gmock.h>

#include <cmath>

#include "report/headlines.hpp"
#include "skopos/core/random.hpp"

namespace skopos::runner {
namespace {

using testing::DoubleNear;
using testing::ElementsAre;
using Values = std::vector<double>;

constexpr double kAbsent = NAN;
constexpr double kCrash = INFINITY;

// Student's (1908) hours of sleep gained with two drugs, which R's manual uses for its t-tests.
const Values kFirstDrug = {0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0.0, 2.0};
const Values kSecondDrug = {1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4};

Source Runs(const std::string& name, const Values& values, std::int64_t seed = 1,
            const std::string& metric = "m.error") {
  Source source{name, {.keys = {"scenario", "replay"}, .settings = {{"s", ""}}}};
  for (const double value : values) {
    RunRecord record;
    if (std::isfinite(value)) record.metrics = {{metric, value}};
    source.table.Add(
        {.seed = seed++, .status = value == kCrash ? RunStatus::kCrashed : RunStatus::kOk}, record);
  }
  return source;
}

Comparison Weighed(const Source& before, const Source& after) {
  return Weigh(Group({before, after}, {}), {});
}

std::string Said(const Source& before, const Source& after, std::size_t metric = 0) {
  return std::string(ToString(Weighed(before, after).metrics.at(metric).cells[1][0].verdict));
}

TEST(Inference, MatchesPublishedTables) {
  // Tails, degrees of freedom, and the critical value.
  const std::vector<std::array<double, 3>> table = {
      {0.05, 1, 12.706}, {0.05, 2, 4.303},   {0.05, 9, 2.262},
      {0.05, 30, 2.042}, {0.05, 1e6, 1.960}, {0.01, 1, 63.657},
      {0.01, 10, 3.169}, {0.10, 20, 1.725},  {0.002, 5, 5.893}};
  for (const auto& [tails, degrees, critical] : table)
    EXPECT_NEAR(StudentCritical(tails, degrees), critical, 5e-4) << tails << " " << degrees;
  EXPECT_EQ(StudentTails(0, 5), 1);

  // Newcombe (1998), table II, method 3.
  EXPECT_NEAR(*EstimateShare(81, 263, 0.95).low, 0.2553, 5e-5);
  EXPECT_NEAR(*EstimateShare(81, 263, 0.95).high, 0.3662, 5e-5);
  EXPECT_NEAR(*EstimateShare(0, 20, 0.95).high, 0.1611, 5e-5);

  const Difference paired = TestPaired(kFirstDrug, kSecondDrug, 0.95);
  EXPECT_NEAR(paired.p, 0.002833, 5e-7);
  EXPECT_NEAR(*paired.estimate.low, 0.7001142, 5e-7);
  const Difference unpaired = TestUnpaired(kFirstDrug, kSecondDrug, 0.95);
  EXPECT_NEAR(unpaired.p, 0.07939, 5e-6);
  EXPECT_NEAR(*unpaired.estimate.high, 3.3654832, 5e-7);

  const auto near = [](double value) { return DoubleNear(value, 1e-12); };
  EXPECT_THAT(AdjustByHolm({0.01, 0.04, 0.03, 0.005, 0.9}),
              ElementsAre(near(0.04), near(0.09), near(0.09), near(0.025), near(0.9)));
}

TEST(Comparison, CallsOneMethodDifferentAboutAsOftenAsItsLevelSays) {
  struct Case {
    double (*draw)(Random&);
    int before;
    int after;
    std::int64_t first_seed;  // Of the second sweep: 1 gives pairs.
    int metrics;
    double least;
  };
  const auto normal = [](Random& random) { return random.Normal(); };
  const auto skewed = [](Random& random) { return std::exp(random.Normal()); };
  const auto coin = [](Random& random) { return static_cast<double>(random.Below(2)); };
  const std::vector<Case> cases = {{normal, 10, 10, 100, 1, 0.035}, {normal, 10, 10, 1, 1, 0.035},
                                   {normal, 10, 10, 100, 8, 0.035}, {normal, 3, 3, 100, 1, 0.02},
                                   {skewed, 20, 20, 100, 1, 0.025}, {skewed, 20, 20, 1, 1, 0.025},
                                   {skewed, 40, 5, 100, 1, 0.005},  {coin, 10, 10, 100, 1, 0.025},
                                   {coin, 3, 3, 1, 1, 0.01}};
  constexpr int kTrials = 2000;
  Random random(1, "false alarms");
  for (const Case& trial : cases) {
    const auto sweep = [&](const char* name, int count, std::int64_t seed) {
      Source source = Runs(name, Values(count, kAbsent), seed);
      for (int metric = 0; metric < trial.metrics; ++metric) {
        RunTable::Column& column = source.table.metrics["m." + std::to_string(metric)];
        for (int row = 0; row < count; ++row) column.Set(row, trial.draw(random));
      }
      return source;
    };
    double alarms = 0;
    for (int i = 0; i < kTrials; ++i) {
      const Source before = sweep("a", trial.before, 1);
      const Comparison comparison = Weighed(before, sweep("b", trial.after, trial.first_seed));
      if (comparison.Count([](Verdict verdict) { return verdict > Verdict::kNoise; }) > 0) ++alarms;
    }
    EXPECT_THAT(alarms / kTrials, testing::AllOf(testing::Ge(trial.least), testing::Le(0.065)))
        << "case " << &trial - cases.data();
  }
}

TEST(Comparison, PairsWhereSeedsAreShared) {
  EXPECT_EQ(Said(Runs("a", kFirstDrug), Runs("b", kSecondDrug)), "worse");
  EXPECT_EQ(Said(Runs("a", kSecondDrug), Runs("b", kFirstDrug)), "better");
  EXPECT_EQ(Said(Runs("a", kFirstDrug), Runs("b", kSecondDrug, 11)), "within noise");
  const auto pairs = [](std::int64_t seed) {
    return Weighed(Runs("a", kFirstDrug), Runs("b", kSecondDrug, seed))
        .metrics[0]
        .cells[1][0]
        .pairs;
  };
  EXPECT_EQ(pairs(6), 5);
  EXPECT_EQ(pairs(7), 0);
}

TEST(Comparison, IsNotBlindedByOneRunThatDiverges) {
  Values before;
  Values after;
  for (int i = 0; i < 20; ++i) {
    before.push_back(1 + 0.1 * i);
    after.push_back(2 * before.back());
  }
  after[3] = 500;
  ASSERT_GT(TestPaired(before, after, 0.95).p, 0.2);
  EXPECT_EQ(Said(Runs("a", before), Runs("b", after)), "worse");
  before[5] = 1000;  // Most runs are now worse, and the mean is better.
  after[3] = 3;
  after[5] = 300;
  EXPECT_EQ(Said(Runs("a", before), Runs("b", after)), "different");
}

TEST(Comparison, HandlesRunsThatSayLittle) {
  EXPECT_EQ(Said(Runs("a", {1, 2, 3}), Runs("b", {1, 2, 3})), "identical");
  EXPECT_EQ(Said(Runs("a", {4, 4}), Runs("b", {4, 4, 4}, 9)), "identical");
  EXPECT_EQ(Said(Runs("a", {1}), Runs("b", {100, 101})), "too few runs");
  EXPECT_EQ(Said(Runs("a", {0, 0}), Runs("b", {1, 1})), "within noise");
  EXPECT_EQ(Said(Runs("a", {0, 0, 0, 0}), Runs("b", {1, 1, 1, 1})), "worse");
  EXPECT_EQ(Said(Runs("a", {0.25, 0.25}), Runs("b", {0.26, 0.26})), "worse");  // A replay.
  EXPECT_EQ(Said(Runs("a", {1, 2}), Runs("b", {kAbsent, kAbsent})), "missing");
  EXPECT_EQ(Said(Runs("a", {kAbsent, kAbsent}), Runs("b", {1, 2})), "no baseline");
}

TEST(Comparison, CountsCrashesAgainstAMethod) {
  const Comparison comparison = Weighed(Runs("a", {1, 2, 3, 9}), Runs("b", {1, 2, 3, kCrash}));
  EXPECT_EQ(comparison.metrics[0].cells[1][0].verdict, Verdict::kIdentical);
  EXPECT_EQ(comparison.metrics[0].cells[1][0].values, 3);
  EXPECT_EQ(comparison.metrics.at(1).name, "runs.completed");
  EXPECT_EQ(comparison.Count(&IsRegression), 1);
  // On other seeds, one crash may be luck.
  EXPECT_EQ(Said(Runs("a", {1, 2, 3, 9}), Runs("b", {1, 2, 3, kCrash}, 5), 1), "within noise");
}

TEST(Goals, SayWhichWayIsBetter) {
  const auto said = [](const std::string& metric, double before, double after) {
    return Said(Runs("a", Values(9, before), 1, metric), Runs("b", Values(9, after), 1, metric));
  };
  EXPECT_EQ(said("parts.error.coverage", 0.9, 0.8), "worse");
  EXPECT_EQ(said("parts.coverage.add_s_mm.p95", 2, 1), "better");
  EXPECT_EQ(said("events.connected.on_time", 2, 1), "worse");
  EXPECT_EQ(said("calibration.error_percent.wheel_separation", 2, 1), "better");
  EXPECT_EQ(said("robot.nees.mean", 9, 4), "better");
  EXPECT_EQ(said("robot.nees.mean", 3, 1), "worse");
  EXPECT_EQ(said("robot.distance_m", 3, 1), "different");
  EXPECT_EQ(said("mine.flavour", 3, 1), "different");

  RunTable table;
  table.judged["x"].expectation = {.metric = "mine.flavour", .min = 2};
  EXPECT_EQ(GoalOf("mine.flavour", table).kind, Goal::Kind::kHigh);
  for (const std::string& metric : HeadlineMetrics())
    EXPECT_TRUE(GoalOf(metric, table).IsKnown()) << metric << " needs a word in goals.cpp";
}

}  // namespace
}  // namespace skopos::runner
