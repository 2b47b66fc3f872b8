#include "session/histogram.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace skopos::runner {
namespace {

// A bin is a duration's leading eight bits, and how far they were shifted.
constexpr int kBinsPerOctave = 128;

std::size_t BinOf(std::uint64_t nanoseconds) {
  const int shift = std::max(static_cast<int>(std::bit_width(nanoseconds)) - 8, 0);
  return shift * kBinsPerOctave + (nanoseconds >> shift);
}

Time MiddleOf(std::int64_t bin) {
  const std::int64_t shift = std::max<std::int64_t>(bin / kBinsPerOctave - 1, 0);
  return Time(((2 * (bin - shift * kBinsPerOctave) + 1) << shift) / 2);
}

}  // namespace

void DurationHistogram::Add(Time duration) {
  const std::size_t bin = BinOf(std::max<std::int64_t>(duration.count(), 0));
  if (bin >= bins_.size()) bins_.resize(bin + 1);
  ++bins_[bin];
  ++count_;
  total_ += duration;
  max_ = std::max(max_, duration);
}

Time DurationHistogram::Quantile(double share) const {
  auto left = static_cast<std::int64_t>(std::ceil(share * static_cast<double>(count_)));
  for (std::size_t bin = 0; bin < bins_.size(); ++bin) {
    left -= bins_[bin];
    if (left <= 0 && bins_[bin] > 0)
      return std::min(MiddleOf(static_cast<std::int64_t>(bin)), max_);
  }
  return max_;
}

}  // namespace skopos::runner
