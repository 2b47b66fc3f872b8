#include "folder/conclude.hpp"

#include <fmt/chrono.h>
#include <hwy/targets.h>

#include <ctime>
#include <fstream>

#include "report/from_above.hpp"
#include "report/report.hpp"
#include "scoring/scores.hpp"
#include "skopos/core/detail/files.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/version.hpp"

namespace skopos::runner {
namespace {

namespace fs = std::filesystem;

std::string ProcessorName() {
  std::ifstream info("/proc/cpuinfo");
  for (std::string line; std::getline(info, line);) {
    if (line.starts_with("model name"))
      return std::string(detail::Trim(line.substr(line.find(':') + 1)));
  }
  return "unknown";
}

void AddProvenance(RunRecord& record) {
  const std::int64_t targets = hwy::SupportedTargets() & HWY_TARGETS;
  record.provenance["skopos"] = SKOPOS_VERSION;
  record.provenance["compiler"] = __VERSION__;
  record.provenance["processor"] = ProcessorName();
  record.provenance["instruction_set"] =
      hwy::TargetName(targets & -targets);  // The best is lowest.
  record.provenance["date"] = fmt::format("{:%FT%TZ}", fmt::gmtime(std::time(nullptr)));
}

// The scores of each stage that has a rival, under the stage's name.
void AddStageScores(const fs::path& folder, const ScoringInput& main, Scores& scores) {
  std::error_code none;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder / "stages", none)) {
    const std::string prefix = entry.path().filename().string() + ".";
    const Results estimate = Results::Load(entry.path());
    const Scores own = Score({estimate, main.truth, main.knowledge, main.options, main.start});
    for (const auto& [name, value] : own.metrics) scores.metrics[prefix + name] = value;
    AddRivalPaths(entry.path().filename(), estimate, main.estimate, scores.plots);
    for (const std::string& family : own.lacking_truth)
      scores.lacking_truth.push_back(prefix + family);
  }
}

}  // namespace

void Conclude(const fs::path& folder, const Scenario& scenario, const Gallery* gallery,
              RunRecord& record) {
  const Results estimate = Results::Load(folder / "estimate");
  const Results truth = Results::Load(folder / "truth");
  const ScoringInput input{estimate, truth, scenario.knowledge, scenario.scoring,
                           PlotOrigin(truth.Start() ? truth.Start() : estimate.Start())};
  Scores scores = Score(input);
  AddStageScores(folder, input, scores);

  record.scenario = scenario.name;
  record.seed = scenario.seed;
  record.metrics.merge(Metrics(scores.metrics));
  record.expectations = Judge(scenario.expectations, record, scores.lacking_truth);
  AddProvenance(record);
  record.Save(folder / "metrics.json");
  if (gallery != nullptr) {
    detail::WriteFile(folder / "report.html",
                      RenderReport({record, scenario.description, input, scores.plots, *gallery}));
  }
}

}  // namespace skopos::runner
