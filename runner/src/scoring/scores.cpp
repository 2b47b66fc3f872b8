#include "scoring/scores.hpp"

#include <algorithm>
#include <cmath>

#include "scoring/statistics.hpp"

namespace skopos::runner {
namespace {

Judgement JudgeOne(const Expectation& expectation, const Metrics& metrics,
                   const std::vector<std::string>& lacking_truth) {
  using Status = Judgement::Status;
  if (const auto found = metrics.find(expectation.metric); found != metrics.end()) {
    const double value = found->second;
    const bool is_met =
        value >= expectation.min.value_or(value) && value <= expectation.max.value_or(value);
    return {expectation, is_met ? Status::kMet : Status::kMissed, value};
  }
  const auto covers = [&](const std::string& family) {
    return expectation.metric.starts_with(family);
  };
  if (std::ranges::any_of(lacking_truth, covers)) {
    return {expectation, Status::kNotJudged, std::nullopt, "no truth"};
  }
  return {expectation, Status::kMissed, std::nullopt, "nothing to measure"};
}

}  // namespace

void Scores::AddStatistics(const std::string& name, std::vector<double> values) {
  if (values.empty()) return;
  std::ranges::sort(values);
  metrics[name + ".median"] = Quantile(values, 0.5);
  metrics[name + ".mean"] = Mean(values);
  metrics[name + ".rmse"] = RootMeanSquare(values);
  metrics[name + ".p95"] = Quantile(values, 0.95);
  metrics[name + ".max"] = values.back();
}

const std::vector<Scorer>& Scorers() {
  static const std::vector<Scorer> kScorers = {
      PartScorer(),  TrajectoryScorer(), LegScorer(), CalibrationScorer(),
      EventScorer(), NumberScorer(),     LiveScorer()};
  return kScorers;
}

Scores Score(const ScoringInput& input) {
  Scores scores;
  for (const Scorer& scorer : Scorers()) scorer.score(input, scores);
  std::erase_if(scores.metrics, [](const auto& metric) { return !std::isfinite(metric.second); });
  return scores;
}

std::vector<Judgement> Judge(const std::vector<Expectation>& expectations, const RunRecord& record,
                             const std::vector<std::string>& lacking_truth) {
  Metrics all = record.metrics;
  for (const auto& [name, value] : record.timing) all["timing." + name] = value;
  std::vector<Judgement> judgements;
  for (const Expectation& expectation : expectations) {
    Judgement& judgement = judgements.emplace_back(JudgeOne(expectation, all, lacking_truth));
    if (record.timing.empty() && expectation.metric.starts_with("timing.")) {
      judgement = {expectation, Judgement::Status::kNotJudged, std::nullopt, "not timed"};
    }
  }
  return judgements;
}

Time PlotOrigin(std::optional<Time> first) {
  return first && std::chrono::abs(*first) > std::chrono::hours(1) ? *first : Time();
}

}  // namespace skopos::runner
