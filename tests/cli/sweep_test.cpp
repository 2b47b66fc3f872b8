#include <gmock/gmock.h>

#include <csignal>

#include "cli/dice.hpp"
#include "skopos/core/detail/text.hpp"

namespace skopos::test {
namespace {

namespace fs = std::filesystem;
using testing::AllOf;
using testing::Each;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Key;
using testing::Not;
using Words = std::vector<std::string>;

Words operator+(Words words, const Words& more) {
  words.insert(words.end(), more.begin(), more.end());
  return words;
}

TEST(Sweep, HasARowForEachRunWhoseCommandRepeatsIt) {
  DiceWorkplace here;
  const Outcome outcome = here.Sweep(
      "out", {"--seeds", "3..4", "--vary", "dice.mean=1,2,30", "--set", "dice.sigma=0.1"});
  EXPECT_EQ(outcome.status, 1) << outcome.err;
  const std::string finding =
      "dice.error at most 20 holds for dice.mean 1 to 2, and begins to fail at 30 (2 of 2 runs)";
  EXPECT_THAT(outcome.out, AllOf(HasSubstr("6 runs: 4 ok, 2 missed"), HasSubstr(finding)));
  EXPECT_THAT(outcome.out + outcome.err, Not(HasSubstr("\033")));

  const std::vector<CsvRow> rows = here.ReadCsv("out/results.csv");
  EXPECT_THAT(ColumnOf(rows, "seed"), ElementsAre("3", "3", "3", "4", "4", "4"));
  EXPECT_THAT(ColumnOf(rows, "status"), ElementsAre("ok", "ok", "missed", "ok", "ok", "missed"));
  for (const CsvRow& row : rows)
    EXPECT_NEAR(std::stod(row.at("dice.error")), std::stod(row.at("dice.mean")), 0.5);
  EXPECT_THAT(here.Contents("out/runs/1"),
              ElementsAre(Key("metrics.json"), Key("scenario.yaml"), Key("status.txt")));

  const CsvRow& worst =
      std::stod(rows[2].at("dice.error")) > std::stod(rows[5].at("dice.error")) ? rows[2] : rows[5];
  const std::string report = here.Read("out/report.html");
  EXPECT_THAT(report, AllOf(HasSubstr(finding), HasSubstr("<title>dice.error</title>")));
  EXPECT_EQ(report.find("skopos run"), report.find(worst.at("command")));
  here.environment["PATH"] = BuiltProgram().parent_path().string() + ":/usr/bin:/bin";
  EXPECT_EQ(here.Run({"sh", "-c", worst.at("command") + " --out again"}).status, 1);
  EXPECT_EQ(here.Record("again").metrics.at("dice.error"), std::stod(worst.at("dice.error")));
}

TEST(Sweep, VariesPipelinesScenariosAndRecordings) {
  const DiceWorkplace here;
  here.Write("other.yaml", "extends: dice.yaml\nexpect: null\n");
  here.Write("a.csv", "time,x,y,heading\n0,0,0,0\n1,1,0,0\n");
  const Outcome outcome = here.Skopos(
      {"sweep", "dice.yaml", "other.yaml", "--set", "dice.sigma=0", "--out", "out", "--vary",
       "pipeline=[{use: dice, mean: 1}],[dead-reckoning, {use: dice, mean: 2}]"});
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  std::vector<CsvRow> rows = here.ReadCsv("out/results.csv");
  EXPECT_THAT(ColumnOf(rows, "scenario"),
              ElementsAre("dice.yaml", "dice.yaml", "other.yaml", "other.yaml"));
  EXPECT_THAT(ColumnOf(rows, "dice.error"), ElementsAre("1", "2", "1", "2"));
  EXPECT_THAT(ColumnOf(rows, "robot.coverage"), ElementsAre("", Not(""), "", Not("")));

  here.Write("b.csv", "time,x,y,heading\n0,0,0,0\n1.5,1,0,0\n1,1,0,0\n2,2,0,0\n");
  EXPECT_THAT(
      here.Skopos({"sweep", "dead-reckoning", "--replay", "a.csv", "--replay", "b.csv"}).out,
      AllOf(HasSubstr("time does not advance"), HasSubstr("could not be judged in 2 of 2")));
  rows = here.ReadCsv("runs/dead-reckoning-sweep-1/timing.csv");
  EXPECT_THAT(ColumnOf(rows, "replay"), ElementsAre("a.csv", "b.csv"));
  EXPECT_THAT(ColumnOf(rows, "timing.sensor_s"), ElementsAre("1", "2"));
}

TEST(Sweep, KeepsRecordingsAndTracesOnRequest) {
  const DiceWorkplace here;
  EXPECT_EQ(here.Sweep("out", {"--seeds", "1..2", "--record", "s.mcap", "--profile"}).status, 0);
  EXPECT_TRUE(fs::exists(here / "out/runs/2/trace.json"));
  EXPECT_EQ(here.Skopos({"run", "dice.yaml", "--replay", "out/recordings/2-s.mcap"}).status, 0);
  here.Sweep("out", {"--restart"});
  EXPECT_TRUE(fs::is_empty(here / "out/recordings"));
}

TEST(Sweep, AFailureIsARowAndCanBeTriedAgain) {
  const DiceWorkplace here;
  const Outcome outcome =
      here.Sweep("out", {"--vary", "dice.fate=crash,throw,exit,fine", "--keep", "failed"});
  EXPECT_EQ(outcome.status, 3) << outcome.err;
  const std::vector<CsvRow> rows = here.ReadCsv("out/results.csv");
  EXPECT_THAT(ColumnOf(rows, "status"), ElementsAre("crashed", "error", "crashed", "ok"));
  EXPECT_THAT(ColumnOf(rows, "message"), ElementsAre(HasSubstr("signal 11"), HasSubstr("bad luck"),
                                                     HasSubstr("status 0"), ""));
  EXPECT_THAT(outcome.out, HasSubstr("Warning in 1 of 4 runs: loaded dice"));
  EXPECT_THAT(here.Read("out/runs/2/log.txt"), HasSubstr("bad luck"));
  EXPECT_TRUE(fs::exists(here / "out/runs/2/report.html"));
  EXPECT_FALSE(fs::exists(here / "out/runs/4/report.html"));

  EXPECT_EQ(here.Sweep("slow", {"--set", "dice.fate=wait", "--timeout", "0.3"}).status, 3);
  EXPECT_EQ(here.ReadCsv("slow/results.csv").at(0).at("status"), "timeout");
  here.Write("go", "");
  EXPECT_EQ(here.Skopos({"sweep", "slow", "--timeout", "600"}).status, 3);
  EXPECT_EQ(here.Skopos({"sweep", "slow", "--retry"}).status, 0);
}

TEST(Sweep, GivesTheSameResultsHoweverItIsSplitOrInterrupted) {
  const DiceWorkplace here;
  const Words flags = {"--seeds", "1..3", "--vary", "dice.fate=fine,throw,wait"};
  for (const int signal : {SIGINT, SIGKILL}) {
    const std::string out = "cut" + std::to_string(signal);
    const auto sweep = here.Start(here.SweepCommand(out, flags + Words{"--jobs", "1"}));
    ASSERT_TRUE(AppearsSoon(here / "waiting"));
    EXPECT_THAT(Workplace().Skopos({"sweep", here / out}).err, HasSubstr("right now"));
    sweep->Signal(signal);
    EXPECT_EQ(here.Finish(*sweep).status, 128 + signal);
    fs::remove(here / "waiting");
  }
  EXPECT_EQ(here.ReadCsv("cut2/results.csv").size(), 2);
  here.Write("go", "");
  here.Sweep("whole", flags + Words{"--jobs", "3"});
  const std::string whole = here.Read("whole/results.csv");
  ASSERT_EQ(std::ranges::count(whole, '\n'), 10);

  const auto made = fs::last_write_time(here / "cut2/runs/1/metrics.json");
  EXPECT_THAT(here.Sweep("cut2", flags).out, HasSubstr("2 of 9 runs are already done"));
  EXPECT_EQ(fs::last_write_time(here / "cut2/runs/1/metrics.json"), made);
  here.Write("cut9/runs/1/metrics.json", "{\"cut off");
  Workplace().Skopos({"sweep", here / "cut9"});  // From another folder.

  std::vector<std::unique_ptr<detail::ChildProcess>> shards;
  for (const char* shard : {"1/4", "2/4", "3/4", "4/4"})
    shards.push_back(here.Start(here.SweepCommand("shared", flags + Words{"--shard", shard})));
  for (const auto& shard : shards) shard->Wait();

  here.Sweep("apart", flags + Words{"--shard", "0/2"});
  here.Sweep("rest", flags + Words{"--shard", "1/2"});
  EXPECT_EQ(here.ReadCsv("rest/results.csv").size(), 4);
  fs::copy(here / "rest/runs", here / "apart/runs", fs::copy_options::recursive);
  EXPECT_THAT(here.Skopos({"sweep", "apart"}).out, HasSubstr("9 of 9 runs are already done"));

  here.Sweep("grown", {"--seeds", "1..2", "--vary", "dice.fate=fine,throw,wait"});
  EXPECT_THAT(here.Sweep("grown", flags).out, HasSubstr("6 of 9 runs are already done"));
  for (const fs::path out : {"cut2", "cut9", "shared", "apart", "grown"})
    EXPECT_EQ(here.Read(out / "results.csv"), whole) << out;
}

TEST(Sweep, NeverMixesUnlikeRunsOrTakesAnotherFolder) {
  const DiceWorkplace here;
  here.Sweep("out", {"--seeds", "1..2", "--shard", "1/2"});
  const auto before = here.Contents("out");
  EXPECT_THAT(here.Sweep("out", {"--seeds", "5..6"}).err, HasSubstr("it has other seeds"));
  EXPECT_THAT(here.Sweep("out", {"--seeds", "1..2", "--set", "dice.mean=1"}).err,
              HasSubstr("holds another sweep"));
  here.Write("dice.yaml", here.Read("dice.yaml") + "description: edited\n");
  EXPECT_THAT(here.Sweep("out", {"--seeds", "1..2"}).err, HasSubstr("has changed"));
  EXPECT_THAT(here.Skopos({"sweep", "out"}).err, HasSubstr("has changed"));
  EXPECT_EQ(here.Contents("out"), before);
  EXPECT_EQ(here.Sweep("out", {"--seeds", "5..6", "--restart"}).status, 0);
  EXPECT_THAT(ColumnOf(here.ReadCsv("out/results.csv"), "seed"), ElementsAre("5", "6"));

  here.Write("mine/results.csv", "a year's work");
  EXPECT_EQ(here.Sweep("mine", {"--restart"}).status, 2);
  EXPECT_THAT(here.Contents("mine"), ElementsAre(testing::Pair("results.csv", "a year's work")));
}

TEST(Sweep, RefusesAMistakeBeforeAnyRunStarts) {
  DiceWorkplace here;
  here.environment["PATH"] = "/nowhere";
  const std::vector<std::pair<Words, std::string>> cases = {
      {{"--vary", "dice.maen=1,2"}, "--vary dice.maen: unknown key 'maen'; did you mean 'mean'?"},
      {{"--vary", "dcie.mean=1,2"}, "did you mean 'dice'?"},
      {{"--vary", "dice.sigma=1,2,-3"}, "-3 is out of range"},
      {{"--vary", "pipeline=[dice],[dice, table]"}, "this rig has no camera"},
      {{"--vary", "faults.drop.share=0,1"}, "this rig has no sensor 'camera'"},
      {{"--vary", "dice.mean=1,1"}, "given twice"},
      {{"--vary", "dice.mean=1,,2"}, "a value is empty"},
      {{"--vary", "dice.mean"}, "expected KEY=V1,V2"},
      {{"--vary", "dice.mean=1,2", "--set", "dice.mean=3"}, "another flag sets"},
      {{"--replay", "nowhere"}, "nowhere"},
      {{"--seeds", "5..1"}, "rising range"},
      {{"--seeds", "0..9223372036854775807"}, "the limit is 1000000 runs"},
      {{"--seeds", "1..1000000", "--vary", "dice.mean=1,2"}, "the limit is 1000000"},
      {{"--shard", "3/2"}, "expected I/N"},
      {{"--jobs", "0"}, "--jobs"},
      {{"--timeout", "0"}, "--timeout: 0 is out of range"},
      {{"--keep", "al"}, "did you mean 'all'?"},
      {{"--slurm"}, "there is no sbatch"},
  };
  for (const auto& [flags, message] : cases) {
    const Outcome outcome = here.Sweep("out", flags);
    EXPECT_EQ(outcome.status, 2) << message;
    EXPECT_THAT(outcome.err, HasSubstr(message));
    ASSERT_FALSE(fs::exists(here / "out")) << message;
  }
}

TEST(Sweep, UsersTextStaysText) {
  DiceWorkplace here;
  here.Sweep("out", {"--vary", VaryAwkwardly("dice.label"), "--vary", "dice.fate=fine,throw"});
  here.environment["PATH"] = BuiltProgram().parent_path().string() + ":/usr/bin:/bin";
  const std::vector<CsvRow> rows = here.ReadCsv("out/results.csv");
  ASSERT_EQ(rows.size(), 2 * kAwkward.size());
  for (std::size_t i = 0; i < kAwkward.size(); ++i) {
    const CsvRow& row = rows[2 * i + 1];
    EXPECT_EQ(row.at("dice.label"), (kAwkward[i][0] == '=' ? "'" : "") + kAwkward[i]);
    EXPECT_THAT(row.at("message"), HasSubstr("bad luck " + kAwkward[i]));
    EXPECT_THAT(here.Run({"sh", "-c", row.at("command")}).err, HasSubstr(kAwkward[i]));
  }
  EXPECT_THAT(ColumnOf(here.ReadCsv("out/summary.csv"), "dice.label"), Each(Not("=1+1")));
  EXPECT_THAT(here.Read("out/report.html"),
              AllOf(Not(HasSubstr("<script")), HasSubstr("&#60;script&#62;")));
  EXPECT_FALSE(fs::exists(here / "pwned"));
}

TEST(Sweep, OpensAFolderOfVersion1) {
  const DiceWorkplace here;
  fs::copy(SourcePath("tests/samples/sweep-1"), here / "old", fs::copy_options::recursive);
  EXPECT_THAT(here.Skopos({"compare", "old"}).out, AllOf(HasSubstr("10.5"), HasSubstr("missing")));
  const std::string stored = here.Read("old/results.csv");
  fs::remove(here / "old/results.csv");
  EXPECT_THAT(here.Skopos({"sweep", "old"}).out, HasSubstr("2 runs: 1 ok, 1 did not finish"));
  EXPECT_EQ(here.Read("old/results.csv"), stored);
}

}  // namespace
}  // namespace skopos::test
