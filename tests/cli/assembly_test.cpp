#include <gmock/gmock.h>

#include "cli/program.hpp"
#include "folder/results.hpp"

namespace skopos::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

class AssemblyScenario : public testing::TestWithParam<const char*> {};

TEST_P(AssemblyScenario, MeetsItsExpectations) {
  const Workplace here;
  const Outcome outcome = here.Skopos({"run", GetParam(), "--no-report", "--threads", "1"});
  EXPECT_THAT(outcome.out, HasSubstr("Passed")) << outcome.err;
}

INSTANTIATE_TEST_SUITE_P(Shipped, AssemblyScenario,
                         testing::Values("guess", "learning", "same-colour", "near-misses",
                                         "wrong-builds", "taking-apart"));

TEST(Assembly, TheRealPlugIsSeatedOnceAndThenClear) {
  SKIP_WITHOUT_DATA("peg-insert");
  const Workplace here;
  here.Skopos({"run", "plug", "--replay", std::filesystem::absolute(DataPath("peg-insert")),
               "--no-report", "--out", "out"});
  const runner::Results results = runner::Results::Load(here / "out/estimate");
  std::map<std::string, std::vector<double>> frames;
  for (const runner::EventRow& event : results.events.value()) {
    if (event.subject == "plug+socket") frames[event.kind].push_back(30 * ToSeconds(event.time));
  }
  // Model-labelled: it is on the rim from frame 292, seated from 316 to 336, and clear at 344.
  EXPECT_THAT(frames["connected"], testing::ElementsAre(testing::DoubleNear(320, 10)));
  EXPECT_THAT(frames["disconnected"], testing::ElementsAre(testing::DoubleNear(347, 10)));
}

TEST(Assembly, DescribeGivesTheGraphsOfEachProduct) {
  const Workplace here;
  EXPECT_THAT(here.Skopos({"describe", "wrong-builds"}).out,
              AllOf(HasSubstr("2. blue+green after green+red"), HasSubstr("((red green) blue)"),
                    HasSubstr("3 states")));
}

TEST(Assembly, ARunsScenarioKeepsItsDeal) {
  const Workplace here;
  const auto told = [&](const std::string& scenario, const char* out) {
    here.Skopos({"run", scenario, "--duration", "0.1", "--no-report", "--out", out});
    return ReadFile(here / out / "scenario.yaml");
  };
  const std::string first = told("learning", "a");
  EXPECT_THAT(first, HasSubstr("words: ["));
  EXPECT_EQ(told("a/scenario.yaml", "b"), first);
}

}  // namespace
}  // namespace skopos::test
