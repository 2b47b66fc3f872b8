#include "skopos/runner/detail/expectation.hpp"

#include <fmt/format.h>

namespace skopos::runner {

std::string Expectation::InWords() const {
  if (min && min == max) return fmt::format("exactly {}", *min);
  return Limits{.min = min, .max = max}.InWords();
}

void Expectation::Declare(OptionSet& options) {
  options.Add("min", min, "The least value that meets it");
  options.Add("max", max, "The greatest value that meets it");
  options.Check([this](const Setting& given) {
    if (!min && !max) given.Fail("give a min, a max or both");
    if (min && max && *min > *max) given.Fail("min is above max, so nothing could meet this");
  });
}

std::string ToString(Judgement::Status status) {
  if (status == Judgement::Status::kNotJudged) return "not judged";
  return status == Judgement::Status::kMet ? "met" : "missed";
}

}  // namespace skopos::runner
