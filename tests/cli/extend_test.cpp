#include <gmock/gmock.h>

#include "cli/python_place.hpp"
#include "skopos/core/version.hpp"
#include "skopos/runner/detail/shipped.hpp"

namespace skopos::test {
namespace {

namespace fs = std::filesystem;
using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

// The generated projects' own tests, which take longer, run from an installation.
void ExpectScoredBesideOurs(const Workplace& here, const std::string& source) {
  EXPECT_LT(std::ranges::count(ReadFile(here / source), '\n'), 30);
  const Outcome outcome = here.Skopos(
      {"run", "work/Mine_2/Mine_2.yaml", "--duration", "0.3", "--profile", "--out", "out"});
  ASSERT_EQ(outcome.status, 0) << outcome.out << outcome.err;
  const runner::Metrics metrics = here.Record("out").metrics;
  EXPECT_LT(metrics.at("Mine_2.parts.position_error_mm.median"), 12);
  EXPECT_LT(metrics.at("part-tracker.parts.position_error_mm.median"), 5);
  EXPECT_NEAR(metrics.at("Mine_2.distance_m"), 0.72, 0.02);  // 0.76 m to a ball of radius 35 mm.
  EXPECT_THAT(ReadFile(here / "out/trace.json"), HasSubstr("\"place "));
  EXPECT_THAT(here.Skopos({"describe", "work/Mine_2/Mine_2.yaml"}).out, HasSubstr("behind: 0.035"));
}

TEST(New, ACppPluginBuildsAgainstTheBuildFolderAndIsScored) {
  const Workplace here;
  ASSERT_EQ(here.Skopos({"new", "plugin", "work/Mine_2/"}).status, 0);
  EXPECT_THAT(here.Skopos({"run", "work/Mine_2/Mine_2.yaml"}).err, HasSubstr("has it been built?"));
  const Outcome build = here.Run(
      {"sh", "-ec", "cd work/Mine_2; cmake -B build -DCMAKE_BUILD_TYPE=None; cmake --build build"});
  ASSERT_EQ(build.status, 0) << build.out << build.err;
  ExpectScoredBesideOurs(here, "work/Mine_2/Mine_2.cpp");

  fs::rename(here / "work/Mine_2/build", here / "elsewhere");
  EXPECT_EQ(
      here.Skopos({"describe", "work/Mine_2/Mine_2.yaml", "--plugin", "elsewhere/libMine_2.so"})
          .status,
      0);
}

TEST(New, APythonPluginIsScored) {
  Workplace here;
  here.environment["SKOPOS_PYTHON"] = "/usr/bin/python3";
  ASSERT_EQ(here.Skopos({"new", "plugin", "work/Mine_2", "--python"}).status, 0);
  ExpectScoredBesideOurs(here, "work/Mine_2/Mine_2.py");
}

TEST(New, AScenarioRunsAsItIsWritten) {
  const Workplace here;
  ASSERT_EQ(here.Skopos({"new", "scenario", "my scene"}).status, 0);
  EXPECT_THAT(here.Skopos({"run", "my scene.yaml", "--duration", "0.5"}).out,
              HasSubstr("Passed: 2 of 2"));
}

TEST(New, RefusesABadNameAndOverwritesNothing) {
  const Workplace here;
  here.Write("taken/notes.txt", "mine");
  here.Write("taken.yaml", "mine");
  const auto before = here.Contents("");
  const std::vector<std::pair<std::vector<std::string>, std::string>> cases = {
      {{"new", "plugin", "taken"}, "is there already"},
      {{"new", "scenario", "taken"}, "taken.yaml is there already"},
      {{"new", "plugin", "a b;c"}, "cannot name a plugin"},
      {{"new", "plugin", "."}, "cannot name a plugin"},
      {{"new", "plugin", "table"}, "a shipped stage is called 'table'"},
      {{"new", "plugin", "world"}, "has a meaning in scenarios"},
      {{"new", "plugn", "x"}, "did you mean 'plugin'?"},
      {{"new", "scenario", "x", "--python"}, "--python is for"},
  };
  for (const auto& [arguments, message] : cases) {
    const Outcome outcome = here.Skopos(arguments);
    EXPECT_EQ(outcome.status, 2) << message;
    EXPECT_THAT(outcome.err, HasSubstr(message));
  }
  EXPECT_EQ(here.Contents(""), before);
}

TEST(Plugin, OneThatDoesNotFitIsRefusedBeforeItRegisters) {
  Workplace here;
  const fs::path libraries = runner::InstallPrefix() / "lib";
  const auto refusal = [&](const fs::path& plugin) {
    const Outcome outcome = here.Skopos({"list", "--plugin", plugin});
    EXPECT_EQ(outcome.status, 2) << outcome.err;
    return outcome.err;
  };
  here.environment["FOREIGN_VERSION"] = "0.0.9";
  EXPECT_THAT(refusal(libraries / "libforeign_plugin.so"),
              HasSubstr("built against Skopos 0.0.9, and this is Skopos " SKOPOS_VERSION));
  here.environment["FOREIGN_VERSION"] = SKOPOS_VERSION "1";  // Only the patch number differs.
  EXPECT_THAT(refusal(libraries / "libforeign_plugin.so"), HasSubstr("lays out Skopos's types"));
  EXPECT_THAT(refusal(libraries / "libskopos_sim.so"), HasSubstr("but no plugin"));
  EXPECT_THAT(refusal(here.Write("text.so", "words")), HasSubstr("cannot load the plugin"));
}

TEST(Completion, ComesFromWhatTheCommandsDeclare) {
  const Workplace here;
  const auto complete = [&](std::vector<std::string> words) {
    words.insert(words.begin(), "--complete");
    return here.Skopos(words).out;
  };
  EXPECT_EQ(complete({"sco"}), "score\n");
  EXPECT_EQ(complete({"run", "--seed", "3", "--profile", "guida"}), "guidance\n:files\n");
  EXPECT_EQ(complete({"run", "plug", "--pro"}), "--profile\n");
  EXPECT_EQ(complete({"run", "plug", "--out", ""}), ":files\n");
  EXPECT_EQ(complete({"run", "plug", "--seed", ""}), "");
  EXPECT_THAT(complete({"run", "plug", ""}), AllOf(HasSubstr("--replay\n"), Not(HasSubstr(":"))));
  EXPECT_EQ(complete({"new", ""}), "plugin\nscenario\n");
  EXPECT_EQ(complete({"export", "a", "b", "--to", "tu"}), "tum\n");
  EXPECT_THAT(complete({"describe", "part-t"}), HasSubstr("part-tracker\n"));
  EXPECT_EQ(complete({"nothing", ""}), "");
}

// A sleep never ends early, so the least times below hold on any machine.
constexpr const char* kSlowStage = R"(
import time
class S(skopos.Stage):
    name = "s"
    needs_depth = True
    megabytes = skopos.option(0, "To hold")

    def step(self, context):
        self.held = getattr(self, "held", None) or b"x" * (self.megabytes << 20)
        with skopos.zone('outer "zone"'):
            with skopos.zone("inner"):
                time.sleep(0.04)
)";

TEST(Profile, BooksTimeLatencyAndMemoryToTheStageAndJudgesThem) {
  const PythonPlace here(kSlowStage);
  const Outcome outcome = here.Go(
      {"--profile", "--set", "s.megabytes=60", "--set", "expect.timing.stages.s.p95_ms.max=33"});
  EXPECT_EQ(outcome.status, 1) << outcome.err;
  EXPECT_THAT(outcome.out, AllOf(HasSubstr("99 %"), HasSubstr("(simulation)"), HasSubstr("(input)"),
                                 HasSubstr("(output)"), HasSubstr("missed")));
  const runner::Metrics timing = here.Record("out").timing;
  EXPECT_EQ(timing.at("stages.s.missed_deadlines"), timing.at("stages.s.calls"));
  EXPECT_EQ(timing.at("dropped_frames"), 0);
  EXPECT_GE(timing.at("stages.s.median_ms"), 39.5);
  EXPECT_GE(timing.at("stages.s.max_ms"), timing.at("stages.s.p99_ms"));
  EXPECT_GE(timing.at("stages.s.latency.median_ms"), 39.5);
  EXPECT_GE(timing.at("stages.s.memory_mb"), 60);
  EXPECT_LT(timing.at("simulation.memory_mb"), 30);

  const Outcome check = here.Run({"/usr/bin/python3", "-c", R"(
import json
zones = [e for e in json.load(open("out/trace.json"))["traceEvents"] if e["ph"] == "X"]
chains = list(zip(*([z for z in zones if z["name"] == n] for n in ("s", 'outer "zone"', "inner"))))
for chain in chains:
    for outer, inner in zip(chain, chain[1:]):
        assert outer["tid"] == inner["tid"] and outer["ts"] <= inner["ts"] and inner["dur"] >= 4e4
        assert inner["ts"] + inner["dur"] <= outer["ts"] + outer["dur"]
print(len(chains))
)"});
  EXPECT_EQ(check.out, std::to_string(static_cast<int>(timing.at("stages.s.calls"))) + "\n")
      << check.err;
}

TEST(Profile, MemoryIsNotThatOfTheProgramThatStartedIt) {
  const PythonPlace here(kSlowStage);
  here.Run({"/usr/bin/python3", "-c",
            "import os, sys; held = b'x' * (300 << 20); os.execv(sys.argv[1], sys.argv[1:])",
            BuiltProgram(), "run", "s.yaml", "--out", "out"});
  EXPECT_LT(here.Record("out").timing.at("peak_memory_mb"), 250);
  EXPECT_FALSE(fs::exists(here / "out/trace.json"));
}

TEST(Realtime, DropsFramesAsTheFactorSays) {
  const PythonPlace here(kSlowStage);
  ASSERT_EQ(here.Go({"--realtime=0.001"}).status, 0);
  const runner::Metrics quick = here.Record("out").timing;
  EXPECT_EQ(quick.at("dropped_frames"), 0);

  // A step now takes at least 0.2 s, so only the first and the last frame get through.
  EXPECT_THAT(here.Go({"--realtime=5"}).out, HasSubstr("frames were dropped"));
  const runner::Metrics slow = here.Record("out").timing;
  EXPECT_EQ(slow.at("stages.s.calls"), 2);
  EXPECT_EQ(slow.at("dropped_frames"), quick.at("stages.s.calls") - 2);
  EXPECT_GE(slow.at("stages.s.latency.max_ms"), 200);
}

}  // namespace
}  // namespace skopos::test
