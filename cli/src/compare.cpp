#include "skopos/runner/detail/compare.hpp"

#include <fmt/format.h>

#include "commands.hpp"
#include "terminal.hpp"

namespace skopos::cli {
namespace {

constexpr std::size_t kMaxShownRows = 200;

class CompareCommand : public Command {
 public:
  void Declare(Arguments& arguments) override {
    arguments.Add("DIR", "", request_.sources,
                  "Runs, sweeps or results.csv files, the baseline first; NAME=DIR names one");
    arguments.Add("--by", "KEY", request_.by,
                  "The varied key whose values are the methods; the others make the sequences");
    arguments.Add("--baseline", "METHOD", request_.baseline, "Instead of the first");
    arguments.Add("--metric", "NAME", request_.metrics,
                  "Instead of the headline and expected ones; may have * and :lower or :higher");
    arguments.Add("--level", "P", request_.level,
                  "The chance that noise alone gives any difference (default: 0.05)");
    arguments.Add("--margin", "PERCENT", request_.margin_percent,
                  "A difference within this share of the baseline is negligible (default: 0)");
    arguments.AddFlag("--check", request_.check, "Exit 1 on a regression, and write junit.xml");
    arguments.Add("--junit", "FILE", request_.junit, "As --check, with the XML in this file");
    arguments.Add("--out", "DIR", request_.out,
                  "A new or empty folder, or an earlier comparison's (default: runs/compare-N)");
  }

  int Run() override {
    runner::CompareOutcome outcome = runner::Compare(request_);
    const bool is_cut = outcome.table.rows.size() > kMaxShownRows;
    if (is_cut) outcome.table.rows.resize(kMaxShownRows);
    Print(FormatTable(outcome.table) + (is_cut ? "  ...\n" : ""));
    Print(Printable(fmt::format("\n{}\nReport, tables and plots: {}\n", outcome.verdict,
                                (outcome.folder / "report.html").string())));
    if (!outcome.junit) return kDone;
    Print(Printable(fmt::format("JUnit: {}\n", outcome.junit->string())));
    if (outcome.judged > 0) return outcome.regressions > 0 ? kExpectationMissed : kDone;
    PrintError("a check that tests nothing cannot pass; sweep each method over several seeds");
    return kBadInput;
  }

 private:
  runner::CompareRequest request_;
};

}  // namespace

std::unique_ptr<Command> MakeCompare() { return std::make_unique<CompareCommand>(); }

}  // namespace skopos::cli
