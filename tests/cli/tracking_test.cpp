#include <gmock/gmock.h>

#include "cli/program.hpp"

namespace skopos::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

class TrackingScenario : public testing::TestWithParam<const char*> {};

TEST_P(TrackingScenario, MeetsItsExpectations) {
  const Workplace here;
  const Outcome outcome = here.Skopos({"run", GetParam(), "--no-report", "--threads", "1"});
  EXPECT_THAT(outcome.out, HasSubstr("Passed")) << outcome.err;
}

INSTANTIATE_TEST_SUITE_P(Shipped, TrackingScenario,
                         testing::Values("fast-motion", "changing-light", "grey-parts",
                                         "ten-parts"));

TEST(Tracking, OcclusionIsReportedInTheEventsAndBesideThePoses) {
  const Workplace here;
  const Outcome outcome = here.Skopos({"run", "occlusion", "--no-report", "--out", "out"});
  EXPECT_THAT(outcome.out, HasSubstr("Passed")) << outcome.err;
  EXPECT_THAT(ReadFile(here / "out/estimate/events.csv"),
              AllOf(HasSubstr(",hidden,cube\n"), HasSubstr(",found,cube\n")));
  EXPECT_THAT(ReadFile(here / "out/estimate/parts/cube.status"),
              AllOf(HasSubstr(" tracked "), HasSubstr(" hidden ")));
  EXPECT_THAT(ReadFile(here / "out/truth/parts/cube.status"), HasSubstr(" hidden 0.000\n"));
}

TEST(Tracking, ThePublishedFilterRunsOnLikePartsWithItsBlobTracker) {
  const Workplace here;
  here.Skopos(
      {"run", "same-colour", "--duration", "0.4", "--no-report", "--out", "out", "--set",
       "pipeline=[{use: table}, {use: blob-tracker}, {use: part-tracker, preset: published}]",
       "--set", "expect=null"});
  EXPECT_LT(here.Record("out").metrics.at("parts.position_error_mm.p95"), 15);
}

}  // namespace
}  // namespace skopos::test
