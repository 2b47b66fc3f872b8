#include <gmock/gmock.h>

#include "cli/program.hpp"

namespace skopos::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

TEST(Usage, BadUsageGivesOneLineAndStatus2) {
  const Workplace here;
  const std::vector<std::pair<std::vector<std::string>, std::string>> cases = {
      {{"rnu"}, "did you mean 'run'?"},
      {{"run"}, "SCENARIO is required"},
      {{"run", "guidanse"}, "did you mean 'guidance'?"},
      {{"run", "guidance", "--sed", "3"}, "did you mean '--seed'?"},
      {{"run", "guidance", "plug"}, "'plug' is one word too many"},
      {{"run", "guidance", "--seed", "many"}, "--seed: expected a whole number"},
      {{"run", "guidance", "--threads", "0"}, "--threads: 0 is out of range"},
      {{"run", "guidance", "--duration", "-1"}, "--duration: -1 is out of range"},
      {{"run", "guidance", "--realtime=fast"}, "--realtime: expected a number"},
      {{"run", "guidance", "--replay", "nowhere"}, "nowhere"},
      {{"describe", "part-traker"}, "did you mean 'part-tracker'?"},
  };
  for (const auto& [arguments, message] : cases) {
    const Outcome outcome = here.Skopos(arguments);
    EXPECT_EQ(outcome.status, 2) << message;
    EXPECT_THAT(outcome.err, HasSubstr(message));
    EXPECT_EQ(std::ranges::count(outcome.err, '\n'), 1) << outcome.err;
  }
  EXPECT_TRUE(std::filesystem::is_empty(here.path()));
}

TEST(Usage, ListsAndDescribesWithNoEscapeCodesInAPipe) {
  const Workplace here;
  EXPECT_THAT(here.Skopos({"list"}).out,
              AllOf(HasSubstr("guidance"), HasSubstr("part-tracker"), Not(HasSubstr("\033"))));
  EXPECT_THAT(here.Skopos({"describe", "part-tracker"}).out,
              AllOf(HasSubstr("particles: "), HasSubstr("part-pose")));
  EXPECT_THAT(here.Skopos({"describe", "plug"}).out, HasSubstr("Expects:"));
  EXPECT_THAT(here.Skopos({"describe", "parts.shape"}).out, HasSubstr("m | cm | mm | in"));
  EXPECT_THAT(here.Skopos({"describe", "metrics"}).out, HasSubstr("add_s_mm"));
  EXPECT_THAT(here.Skopos({"run", "--help"}).out, HasSubstr("--replay PATH"));
}

}  // namespace
}  // namespace skopos::test
