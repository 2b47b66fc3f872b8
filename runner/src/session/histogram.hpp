#pragma once

#include <cstdint>
#include <vector>

#include "skopos/core/time.hpp"

namespace skopos::runner {

// Durations in bins under 1 % wide, so that a long run takes no more memory than a short one.
class DurationHistogram {
 public:
  void Add(Time duration);

  std::int64_t count() const { return count_; }
  Time total() const { return total_; }
  Time max() const { return max_; }

  // The least duration that this share of all does not exceed. There must be one.
  Time Quantile(double share) const;

 private:
  std::vector<std::int64_t> bins_;
  std::int64_t count_ = 0;
  Time total_{};
  Time max_{};
};

}  // namespace skopos::runner
