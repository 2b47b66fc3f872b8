#pragma once

#include <optional>
#include <span>
#include <vector>

// What a few runs say about all that could be made.
namespace skopos::runner {

inline constexpr double kUsualConfidence = 0.95;

// The chance that Student's t lies further from zero than this, on either side.
double StudentTails(double t, double degrees);

// The t that leaves this chance in the two tails together.
double StudentCritical(double tails, double degrees);

// With the ends of its confidence interval, which one value cannot give.
struct Estimate {
  double value = 0;
  std::optional<double> low;
  std::optional<double> high;
};

// Student's interval; or Wilson's (1927) for values that are all 0 or 1, and not all the same.
// There must be a value.
Estimate EstimateMean(std::span<const double> values, double confidence);

// Wilson's interval for a share.
Estimate EstimateShare(double hits, double count, double confidence);

// The mean of `after` less that of `before`, and the chance of one as large by luck alone.
struct Difference {
  Estimate estimate;
  double p = 1;
  bool is_without_spread = false;
};

// Both need two values on each side. Where no value differs from the others on its side, or no
// pair from the other pairs, p is the greatest chance of that for outcomes of yes or no.
Difference TestPaired(std::span<const double> before, std::span<const double> after,
                      double confidence);

// The more cautious of Welch's test and Student's: the first errs when a small sample of a skewed
// metric misses its tail, the second when the small sample is the more scattered.
Difference TestUnpaired(std::span<const double> before, std::span<const double> after,
                        double confidence);

// Whether all values are positive, and one is over ten times the median of them all. A test of the
// means is then blind, as that one swells the noise more than the difference; one of the logarithms
// is not. The answer does not depend on which side a value is on, so it keeps a test's level.
bool CallsForLogarithms(std::span<const double> before, std::span<const double> after);

// Holm's (1979) adjustment: the chance that any adjusted value falls below a level by luck is at
// most that level, however the tests depend on one another.
std::vector<double> AdjustByHolm(const std::vector<double>& p_values);

}  // namespace skopos::runner
