#include "scoring/scores.hpp"

namespace skopos::runner {
namespace {

void ScoreNumbers(const ScoringInput& input, Scores& scores) {
  for (const auto& [name, rows] : input.estimate.numbers) {
    std::vector<double> values;
    Plot::Series series{.name = name};
    for (const NumberRow& row : rows) {
      values.push_back(row.value);
      series.points.emplace_back(input.PlotTime(row.time), row.value);
    }
    scores.metrics[name] = values.back();
    if (values.size() == 1) continue;
    scores.AddStatistics(name, std::move(values));
    scores.plots.push_back({.title = name, .x_label = "time (s)", .series = {std::move(series)}});
  }
}

}  // namespace

Scorer NumberScorer() {
  return {{{"STAGE.NAME", "The last value of a number that a stage publishes"},
           {"STAGE.NAME.STAT", "Over all its values, if there are several"}},
          &ScoreNumbers};
}

}  // namespace skopos::runner
