#pragma once

#include <optional>
#include <string>

#include "skopos/core/options.hpp"

namespace skopos::runner {

// Limits on one metric.
struct Expectation {
  std::string metric;
  std::optional<double> min;
  std::optional<double> max;

  std::string InWords() const;  // Such as "at most 5".
  void Declare(OptionSet& options);
};

struct Judgement {
  enum class Status { kMet, kMissed, kNotJudged };

  Expectation expectation;
  Status status = Status::kNotJudged;
  std::optional<double> value;
  std::string note;  // Why there is no value.
};

// "met", "missed" or "not judged".
std::string ToString(Judgement::Status status);

}  // namespace skopos::runner
