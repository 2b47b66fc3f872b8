#include <gmock/gmock.h>

#include "hw/stop_trial.hpp"
#include "support/files.hpp"

namespace skopos::test {
namespace {

class Stop : public testing::TestWithParam<std::tuple<std::string, std::string>> {};

TEST_P(Stop, Arrives) {
  const auto& [model, cause] = GetParam();
  const TempFolder folder;
  EXPECT_TRUE(TryStop(model, cause, folder.path())) << ReadFile(folder / "log");
}

std::string NameOf(const testing::TestParamInfo<Stop::ParamType>& trial) {
  return std::get<0>(trial.param) + "_" + std::get<1>(trial.param);
}

// A Kobuki does nothing about a hazard itself, and a Create never stops for want of commands.
INSTANTIATE_TEST_SUITE_P(EveryCause, Stop,
                         testing::Combine(testing::Values("kobuki"),
                                          testing::ValuesIn(CausesOfAStop())),
                         NameOf);
INSTANTIATE_TEST_SUITE_P(OtherBases, Stop,
                         testing::Combine(testing::Values("create2", "text"),
                                          testing::Values("bump", "SIGSTOP", "SIGKILL")),
                         NameOf);

}  // namespace
}  // namespace skopos::test
