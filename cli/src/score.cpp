#include <fmt/format.h>

#include "commands.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"
#include "skopos/runner/detail/score_run.hpp"
#include "terminal.hpp"

namespace skopos::cli {
namespace {

runner::FitChoice ParseFit(const std::string& list) {
  runner::FitChoice fit;
  for (const std::string& word : detail::Split(list, ',')) {
    if (word == "clock") {
      fit.clock = true;
    } else if (word == "frame") {
      fit.frame = true;
    } else if (word == "body") {
      fit.body = true;
    } else {
      throw InputError(fmt::format("--fit: there is no offset {}; {}", detail::Quote(word),
                                   detail::Suggest(word, {"clock", "frame", "body"})));
    }
  }
  return fit;
}

class ScoreCommand : public Command {
 public:
  void Declare(Arguments& arguments) override {
    arguments.Add("RUN", "", request_.results,
                  "A folder with estimate/, whoever wrote it; or one file of TUM poses");
    arguments.Add("--truth", "DIR", request_.truth,
                  "A truth folder, a recording, or one file of TUM poses (default: RUN/truth)");
    arguments.Add("--scenario", "SCENARIO", request_.scenario,
                  "Adds shapes, symmetry and expectations (default: RUN/scenario.yaml)");
    arguments.Add("--set", "KEY=VALUE", request_.sets, "Beats the scenario");
    arguments.AddFlag(
        "--fit", "clock,frame,body", fit_,
        "Fit the truth's clock, frame and markers to the results; or --fit=clock,frame");
    arguments.Add("--as", "SUBJECT", request_.subject,
                  "What a single file follows: camera, robot, or a part's name");
    arguments.Add("--out", "DIR", request_.out, "Leave RUN as it is, and make a run's folder here");
  }

  int Run() override {
    if (fit_) request_.fit = ParseFit(*fit_);
    request_.command = CommandLine();
    const runner::ScoredRun scored = runner::ScoreRun(request_);
    for (const std::string& note : scored.notes) Print(Printable(note) + '\n');
    const int status = PrintResult(scored.record, false);
    Print(fmt::format("Report: {}\n", (scored.folder / "report.html").string()));
    return status;
  }

 private:
  runner::ScoreRequest request_;
  std::optional<std::string> fit_;
};

}  // namespace

std::unique_ptr<Command> MakeScore() { return std::make_unique<ScoreCommand>(); }

}  // namespace skopos::cli
