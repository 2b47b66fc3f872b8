#pragma once

#include <optional>
#include <string>
#include <vector>

#include "experiments/run_table.hpp"

namespace skopos::runner {

// What counts as better, for one metric.
struct Goal {
  enum class Kind { kUnknown, kLow, kHigh, kNear };

  Kind kind = Kind::kUnknown;
  double target = 0;

  bool IsKnown() const { return kind != Kind::kUnknown; }
  double Badness(double value) const;  // 0 if the goal is unknown.
  std::string InWords() const;         // Such as "lower is better"; empty if it is unknown.
};

// From the words in its name, such as "error" or "coverage". Absent if it has none that is known,
// as opposed to being known to be neither good nor bad.
std::optional<Goal> GoalByName(const std::string& metric);

// An expectation with one limit beats the name, which beats one with two.
Goal GoalOf(const std::string& metric, const RunTable& table);

// The headline figures, also those of rival stages, and all that expectations name. If there are
// none, every metric but the times.
std::vector<std::string> KeyMetrics(const RunTable& table);

}  // namespace skopos::runner
