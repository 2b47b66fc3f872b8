#pragma once

#include <optional>
#include <string>
#include <vector>

#include "folder/results.hpp"
#include "report/plot.hpp"
#include "skopos/core/knowledge.hpp"
#include "skopos/runner/detail/metric_names.hpp"
#include "skopos/runner/detail/run_record.hpp"
#include "skopos/runner/detail/scenario.hpp"

namespace skopos::runner {

struct ScoringInput {
  const Results& estimate;
  const Results& truth;
  const Knowledge& knowledge;
  const ScoringOptions& options;
  Time start;  // Plots count time from here.

  double PlotTime(Time time) const { return ToSeconds(time - start); }
};

struct Scores {
  Metrics metrics;
  std::vector<std::string> lacking_truth;  // The beginnings of the names that cannot be judged.
  std::vector<Plot> plots;

  // Adds NAME.median, .mean, .rmse, .p95 and .max, unless there are no values.
  void AddStatistics(const std::string& name, std::vector<double> values);
};

// Scores one kind of estimate. A new kind adds one to the list in scores.cpp.
struct Scorer {
  std::vector<MetricFamily> families;
  void (*score)(const ScoringInput&, Scores&);
};

Scorer PartScorer();
Scorer TrajectoryScorer();
Scorer LegScorer();
Scorer CalibrationScorer();
Scorer EventScorer();
Scorer NumberScorer();
Scorer LiveScorer();
const std::vector<Scorer>& Scorers();

Scores Score(const ScoringInput& input);

// An expectation whose metric is absent is missed, unless that is for lack of truth.
std::vector<Judgement> Judge(const std::vector<Expectation>& expectations, const RunRecord& record,
                             const std::vector<std::string>& lacking_truth);

// Plots show the source's own times, unless those are too large to read.
Time PlotOrigin(std::optional<Time> first);

}  // namespace skopos::runner
