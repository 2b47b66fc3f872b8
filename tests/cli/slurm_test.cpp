#include "sweep/slurm.hpp"

#include <gmock/gmock.h>

#include <csignal>
#include <thread>

#include "cli/dice.hpp"
#include "cli/slurm_cluster.hpp"

namespace skopos::test {
namespace {

namespace fs = std::filesystem;
using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

class Slurm : public testing::Test {
 protected:
  void SetUp() override {
    if (!SlurmCluster::Obstacle().empty()) GTEST_SKIP() << SlurmCluster::Obstacle();
    here.environment["SLURM_CONF"] = cluster.emplace(4).configuration();
  }

  void TearDown() override {
    if (!cluster) return;
    here.Write("go", "");
    EXPECT_TRUE(QueueEmpties());
    if (HasFailure()) std::cerr << cluster->Log();
  }

  bool QueueEmpties() const {
    for (int attempt = 0; attempt < 600; ++attempt) {
      if (here.Run({"squeue", "--noheader"}).out.empty()) return true;
      std::this_thread::sleep_for(std::chrono::milliseconds(200));
    }
    return false;
  }

  std::optional<SlurmCluster> cluster;
  DiceWorkplace here;
};

TEST_F(Slurm, GathersTheSameResultsWithinTheArrayLimit) {
  std::vector<std::string> flags = {
      "--seeds", "1..2", "--vary", VaryAwkwardly("dice.label"), "--vary", "dice.fate=fine,crash"};
  const Outcome local = here.Sweep("local", flags);
  const fs::path out = "it's 100%a $(touch pwned)";
  flags.insert(flags.end(), {"--slurm", "--sbatch=--partition=short"});
  const Outcome outcome = here.Sweep(out, flags);
  EXPECT_EQ(outcome.status, local.status) << outcome.err;
  EXPECT_THAT(outcome.out, AllOf(HasSubstr(": 4 tasks"), HasSubstr("24 runs: 12 ok")));
  EXPECT_EQ(here.Read(out / "results.csv"), here.Read("local/results.csv"));
  EXPECT_THAT(here.Read(out / "slurm/1_3.log"), HasSubstr("Shard 4/4, 6 runs"));
  EXPECT_FALSE(fs::exists(here / "pwned"));

  const Outcome refused = here.Sweep("refused", {"--slurm", "--sbatch=--partition=none"});
  EXPECT_EQ(refused.status, 3);
  EXPECT_THAT(refused.err, HasSubstr("partition"));
}

TEST_F(Slurm, CancelsWhenInterruptedAndResumesUnattended) {
  const std::vector<std::string> flags = {"--vary", "dice.fate=fine,wait", "--slurm", "--jobs",
                                          "1"};
  const auto sweep = here.Start(here.SweepCommand("out", flags));
  ASSERT_TRUE(AppearsSoon(here / "waiting"));
  sweep->Signal(SIGINT);
  EXPECT_EQ(here.Finish(*sweep).status, 128 + SIGINT);
  ASSERT_TRUE(QueueEmpties());
  EXPECT_EQ(here.ReadCsv("out/results.csv").size(), 1);

  const std::vector<std::string> again = {"sweep", "out", "--slurm", "--detach"};
  EXPECT_THAT(here.Skopos(again).out, HasSubstr(": 1 task,"));
  EXPECT_THAT(here.Skopos(again).out, AllOf(HasSubstr("still there"), Not(HasSubstr(" task"))));
  here.Write("go", "");
  ASSERT_TRUE(QueueEmpties());
  here.Sweep("local", {flags[0], flags[1]});
  EXPECT_EQ(here.Read("out/results.csv"), here.Read("local/results.csv"));
}

TEST(SlurmArrayLimit, IsTheLeastThatTheClusterStates) {
  EXPECT_EQ(runner::ArrayLimit("MaxArraySize            = 1001\nMaxJobCount   = 10000\n"), 1001);
  EXPECT_EQ(runner::ArrayLimit("MaxArraySize = 100001\nSchedulerParameters = defer,"
                               "max_array_tasks=300,bf_window=5\n"),
            300);
  EXPECT_EQ(runner::ArrayLimit("MaxArraySize = 0\n"), 0);
}

}  // namespace
}  // namespace skopos::test
