#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "compare/grouping.hpp"
#include "experiments/goals.hpp"
#include "experiments/inference.hpp"
#include "skopos/runner/detail/compare.hpp"

namespace skopos::runner {

enum class Verdict {
  kBaseline,
  kNoRuns,      // The method has nothing to show here.
  kNoBaseline,  // The baseline has not.
  kTooFew,
  kIdentical,
  kNoise,
  kNegligible,  // More than noise, and within the margin.
  kDifferent,   // More than noise, in a metric with no known goal.
  kBetter,
  kWorse,
  kMissing,  // Every run of the baseline has the metric, and none of the method.
};

std::string_view ToString(Verdict verdict);
inline bool IsJudged(Verdict verdict) { return verdict >= Verdict::kIdentical; }
inline bool IsRegression(Verdict verdict) { return verdict >= Verdict::kWorse; }

// Every method on every sequence, each against the first.
struct Comparison {
  struct Cell {
    std::size_t runs = 0;
    std::size_t values = 0;  // The runs that have the metric.
    std::optional<Estimate> mean;
    std::optional<Difference> difference;
    std::size_t pairs = 0;             // 0 if the test is unpaired.
    std::optional<double> log_change;  // If the test was of the logarithms.
    std::optional<double> adjusted_p;
    Verdict verdict = Verdict::kNoRuns;
    std::string note;
  };

  struct Metric {
    std::string name;
    Goal goal;
    std::vector<std::vector<Cell>> cells;  // By method, then sequence.
  };

  std::vector<std::string> methods;
  std::vector<std::string> sequences;
  std::vector<Metric> metrics;
  double level = 0.05;
  int tests = 0;  // The family within which the level holds.

  int Count(bool (*is_counted)(Verdict)) const;

  // Calls visit(metric, method, sequence, cell), with the names of the two, metric by metric.
  template <class Visit>
  void ForEachCell(Visit visit) const {
    for (const Metric& metric : metrics) {
      for (std::size_t sequence = 0; sequence < sequences.size(); ++sequence) {
        for (std::size_t method = 0; method < methods.size(); ++method)
          visit(metric, methods[method], sequences[sequence], metric.cells[method][sequence]);
      }
    }
  }
};

// Uses the request's metrics, baseline, level and margin. Throws InputError for a bad one.
Comparison Weigh(Grouping grouping, const CompareRequest& request);

}  // namespace skopos::runner
