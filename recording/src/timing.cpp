#include "timing.hpp"

#include <algorithm>
#include <vector>

namespace skopos::recording {

double TypicalRateHz(std::span<const Time> times) {
  std::vector<Time> steps;
  for (std::size_t i = 1; i < times.size(); ++i) {
    if (times[i] > times[i - 1]) steps.push_back(times[i] - times[i - 1]);
  }
  if (steps.empty()) return 30;
  const auto middle = steps.begin() + static_cast<std::ptrdiff_t>((steps.size() - 1) / 2);
  std::ranges::nth_element(steps, middle);
  return 1 / ToSeconds(*middle);
}

}  // namespace skopos::recording
