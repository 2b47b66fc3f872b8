#include <gmock/gmock.h>

#include "cli/dice.hpp"
#include "skopos/core/detail/text.hpp"

namespace skopos::test {
namespace {

namespace fs = std::filesystem;
using testing::AllOf;
using testing::Each;
using testing::ElementsAre;
using testing::HasSubstr;

std::string Query(const Workplace& here, const std::string& file, const std::string& path) {
  const Outcome outcome = here.Run({"xmllint", "--nonet", "--xpath", path, file});
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  return std::string(detail::Trim(outcome.out));
}

TEST(Compare, FailsACheckOnARegressionAndOnNothingElse) {
  const DiceWorkplace here;
  here.Sweep("old", {"--seeds", "1..6"});
  here.Sweep("new", {"--seeds", "1..6", "--set", "dice.mean=10.2"});
  here.Sweep("others", {"--seeds", "7..12", "--set", "dice.mean=10.2"});

  // A fifth of a sigma shows only in pairs.
  EXPECT_EQ(here.Skopos({"compare", "old", "others", "--check"}).status, 0);
  EXPECT_EQ(here.ReadCsv("runs/compare-1/differences.csv").at(0).at("verdict"), "within noise");
  EXPECT_EQ(Query(here, "runs/compare-1/junit.xml", "count(//failure)"), "0");
  const Outcome outcome = here.Skopos({"compare", "old", "new", "--out", "c", "--junit", "j.xml"});
  EXPECT_EQ(outcome.status, 1) << outcome.err;
  EXPECT_THAT(outcome.out, AllOf(HasSubstr("6 pairs"), HasSubstr("1 regression")));
  EXPECT_NEAR(std::stod(here.ReadCsv("c/differences.csv").at(0).at("difference")), 0.2, 1e-9);
  EXPECT_EQ(Query(here, "j.xml", "string(//testcase[failure]/@name)"), "dice.error on dice");

  EXPECT_EQ(here.Skopos({"compare", "old", "new", "--out", "c"}).status, 0);
  EXPECT_EQ(here.Skopos({"compare", "old", "new", "--check", "--margin", "5"}).status, 0);
  EXPECT_EQ(here.Skopos({"compare", "old", "new", "--check", "--metric", "dice.*:higher"}).status,
            0);
  EXPECT_THAT(here.Skopos({"compare", "new", "old", "--check"}).out, HasSubstr("1 improvement"));
  EXPECT_THAT(here.Skopos({"compare", "old", "new", "--metric", "timing.wall_s"}).out,
              HasSubstr("6 pairs"));
}

TEST(Compare, WritesMethodBySequenceTablesAndPlots) {
  const DiceWorkplace here;
  here.Sweep("s",
             {"--seeds", "1..3", "--vary", "dice.mean=5,15", "--vary", "dice.label=hall,yard"});
  ASSERT_EQ(here.Skopos({"compare", "s", "--by", "dice.mean", "--out", "c"}).status, 0);
  const std::vector<CsvRow> rows = here.ReadCsv("c/tables.csv");
  EXPECT_THAT(ColumnOf(rows, "method"), ElementsAre("dice.mean=5", "dice.mean=15"));
  EXPECT_THAT(ColumnOf(rows, "dice.label=yard runs"), Each("3"));

  std::vector<double> errors;
  for (const CsvRow& run : here.ReadCsv("s/results.csv")) {
    if (run.at("dice.mean") == "15" && run.at("dice.label") == "yard")
      errors.push_back(std::stod(run.at("dice.error")));
  }
  const Eigen::Array3d values(errors.data());
  const double half = 4.302653 * std::sqrt((values - values.mean()).square().sum() / 2 / 3);
  EXPECT_NEAR(std::stod(rows[1].at("dice.label=yard mean")), values.mean(), 1e-9);
  EXPECT_NEAR(std::stod(rows[1].at("dice.label=yard high")), values.mean() + half, 1e-5);

  EXPECT_THAT(here.Read("c/tables.md"),
              AllOf(HasSubstr("| Method | dice.label=hall | dice.label=yard |\n| --- |"),
                    HasSubstr("| dice.mean=5 | **"), HasSubstr("(worse) |")));
  EXPECT_THAT(here.Read("c/tables.tex"),
              AllOf(HasSubstr("\\begin{tabular}{lcc}"), HasSubstr("dice.mean=5 & $\\mathbf{")));
  EXPECT_EQ(Query(here, "c/plots/dice.error.svg", "count(//*[text()='dice.label=yard'])"), "1");
}

TEST(Compare, TakesSingleRunsAndPoolsThemByName) {
  const DiceWorkplace here;
  for (const std::string run : {"a1", "a2", "a3", "b1", "b2", "b3"}) {
    here.Skopos({"run", "dice.yaml", "--no-report", "--out", run, "--seed", run.substr(1), "--set",
                 run[0] == 'a' ? "dice.mean=10" : "dice.mean=5"});
  }
  const Outcome outcome = here.Skopos({"compare", "a1", "b1"});
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.out, AllOf(HasSubstr("-5"), HasSubstr("too few runs")));
  EXPECT_EQ(here.Skopos({"compare", "a1", "b1", "--check"}).status, 2);
  EXPECT_THAT(here.Skopos({"compare", "A=a1", "A=a2", "A=a3", "B=b1", "B=b2", "B=b3"}).out,
              HasSubstr("1 improvement in 1 comparison with A"));
}

TEST(Compare, ReadsResultsAsASpreadsheetSavesThem) {
  const DiceWorkplace here;
  here.Sweep("s", {"--seeds", "1..3"});
  std::string saved = "\xEF\xBB\xBFOur baseline\r\n\r\n";
  for (const char letter : here.Read("s/results.csv")) {
    const bool is_decimal = letter == '.' && saved.back() >= '0' && saved.back() <= '9';
    if (letter == '\n') saved += '\r';
    saved += letter == ',' ? ';' : (is_decimal ? ',' : letter);
  }
  here.Write("saved.csv", saved);
  const Outcome outcome = here.Skopos({"compare", "saved.csv", "s", "--check"});
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_THAT(outcome.out, HasSubstr("identical"));
}

TEST(Compare, UsersTextStaysText) {
  const DiceWorkplace here;
  here.Sweep("s", {"--seeds", "1..2", "--vary", VaryAwkwardly("dice.label")});
  here.Skopos({"compare", "@x=s", kAwkward[3] + "=s", "--check", "--out", "c"});
  const std::vector<CsvRow> rows = here.ReadCsv("c/differences.csv");
  ASSERT_EQ(rows.size(), kAwkward.size());
  EXPECT_THAT(ColumnOf(rows, "baseline"), Each("'@x"));
  for (std::size_t i = 0; i < kAwkward.size(); ++i) {
    EXPECT_EQ(rows[i].at("sequence"), "dice.label=" + kAwkward[i]);
    EXPECT_EQ(Query(here, "c/junit.xml", "string(//testcase[" + std::to_string(i + 1) + "]/@name)"),
              "dice.error on dice.label=" + kAwkward[i]);
  }
  for (const auto& [name, text] : here.Contents("c")) {
    EXPECT_TRUE(name.ends_with(".csv") || text.find("<script") == std::string::npos) << name;
  }
  EXPECT_EQ(Query(here, "c/plots/dice.error.svg", "count(//*[name()='script'])"), "0");
  EXPECT_THAT(here.Read("c/tables.md"), HasSubstr(R"(50% &amp; \#1 \_x^ {\~} \\input\|\*)"));
  EXPECT_THAT(here.Read("c/tables.tex"),
              HasSubstr(R"(50\% \& \#1 \_x\textasciicircum{} \{\textasciitilde{}\} )"
                        R"(\textbackslash{}input\textbar{}{*})"));
}

TEST(Compare, RefusesAMistakeAndWritesNothing) {
  const DiceWorkplace here;
  here.Sweep("s", {"--seeds", "1..2", "--vary", "dice.mean=1,2"});
  here.Write("mine/thesis.tex", "words");
  here.Write("log.csv", "time,x\n1,2\n");
  const std::vector<std::pair<std::vector<std::string>, std::string>> cases = {
      {{"compare", "s", "nowhere"}, "there is no nowhere"},
      {{"compare", "s", "mine"}, "has neither"},
      {{"compare", "s", "log.csv"}, "it has no column 'run'"},
      {{"compare", "a=s", "a=s"}, "with seed 1"},
      {{"compare", "s", "--by", "dice.maen"}, "did you mean 'dice.mean'?"},
      {{"compare", "s", "--metric", "dice.eror"}, "did you mean 'dice.error'?"},
      {{"compare", "s", "--baseline", "best"}, "dice.mean=1, dice.mean=2"},
      {{"compare", "s", "--level", "95"}, "--level"},
      {{"compare", "s", "--out", "mine"}, "not a comparison's"},
      {{"compare", "s", "--junit", "mine/thesis.tex"}, "is no JUnit file"},
  };
  for (const auto& [arguments, message] : cases) {
    const Outcome outcome = here.Skopos(arguments);
    EXPECT_EQ(outcome.status, 2) << message;
    EXPECT_THAT(outcome.err, HasSubstr(message));
  }
  EXPECT_FALSE(fs::exists(here / "runs"));
  EXPECT_THAT(here.Contents("mine"), ElementsAre(testing::Pair("thesis.tex", "words")));
}

}  // namespace
}  // namespace skopos::test
