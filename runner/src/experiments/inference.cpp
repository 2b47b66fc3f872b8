#include "experiments/inference.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <numeric>
#include <set>
#include <unsupported/Eigen/SpecialFunctions>

#include "scoring/statistics.hpp"

namespace skopos::runner {
namespace {

constexpr double kRounding = 1e-12;  // Of the values' size: a spread below this is none.

struct Moments {
  double count = 0;
  double mean = 0;
  double variance = 0;
};

Moments MomentsOf(std::span<const double> values) {
  const auto count = static_cast<double>(values.size());
  const auto [least, most] = std::ranges::minmax(values);
  if (least == most) return {count, least, 0};
  const double mean = Mean(values);
  double squares = 0;
  for (const double value : values) squares += (value - mean) * (value - mean);
  return {count, mean, squares / (count - 1)};
}

// The x from 0 up at which a falling function reaches `level`.
template <class Function>
double Solve(Function function, double level) {
  double low = 0;
  double high = 1;
  while (function(high) > level) high *= 2;
  for (int step = 0; step < 60; ++step) {
    const double middle = (low + high) / 2;
    (function(middle) > level ? low : high) = middle;
  }
  return high;
}

Difference ByStudent(double difference, double standard_error, double degrees, double confidence) {
  const double half = StudentCritical(1 - confidence, degrees) * standard_error;
  return {{difference, difference - half, difference + half},
          StudentTails(difference / standard_error, degrees)};
}

// Values like these do not all change by the same amount by luck, as counts can.
bool LooksContinuous(std::span<const double> values) {
  const auto is_whole = [](double value) { return value == std::round(value); };
  return values.size() > 2 && std::ranges::none_of(values, is_whole) &&
         std::set(values.begin(), values.end()).size() == values.size();
}

// Barnard's (1947) bound on the chance that all of one side say yes and all of the other no.
Difference WithoutSpread(double difference, double size, double before, double after) {
  const double share = before / (before + after);
  const double chance = std::pow(share, before) * std::pow(1 - share, after);
  return {{difference, difference, difference},
          std::abs(difference) <= kRounding * size ? 1 : 2 * chance,
          true};
}

}  // namespace

double StudentTails(double t, double degrees) {
  return Eigen::numext::betainc(degrees / 2, 0.5, degrees / (degrees + t * t));
}

double StudentCritical(double tails, double degrees) {
  // A sweep asks for the same few a million times.
  thread_local std::map<std::pair<double, double>, double> known;
  const auto [found, is_new] = known.try_emplace({tails, degrees});
  const double critical =
      is_new ? Solve([&](double t) { return StudentTails(t, degrees); }, tails) : found->second;
  found->second = critical;
  if (known.size() > 1000) known.clear();
  return critical;
}

Estimate EstimateMean(std::span<const double> values, double confidence) {
  const auto [count, mean, variance] = MomentsOf(values);
  if (count < 2) return {mean};
  const auto is_yes_or_no = [](double value) { return value == 0 || value == 1; };
  if (variance > 0 && std::ranges::all_of(values, is_yes_or_no))
    return EstimateShare(std::round(mean * count), count, confidence);
  const double half = StudentCritical(1 - confidence, count - 1) * std::sqrt(variance / count);
  return {mean, mean - half, mean + half};
}

Estimate EstimateShare(double hits, double count, double confidence) {
  const double z =
      Solve([](double x) { return std::erfc(x / std::numbers::sqrt2); }, 1 - confidence);
  const double centre = (hits + z * z / 2) / (count + z * z);
  const double half = z * std::sqrt(hits * (count - hits) / count + z * z / 4) / (count + z * z);
  return {hits / count, hits == 0 ? 0 : centre - half, hits == count ? 1 : centre + half};
}

Difference TestPaired(std::span<const double> before, std::span<const double> after,
                      double confidence) {
  std::vector<double> changes(before.size());
  std::ranges::transform(after, before, changes.begin(), std::minus());
  const auto [count, mean, variance] = MomentsOf(changes);
  const double size = RootMeanSquare(before) + RootMeanSquare(after);
  if (std::sqrt(variance) > kRounding * size)
    return ByStudent(mean, std::sqrt(variance / count), count - 1, confidence);
  Difference difference = WithoutSpread(mean, size, count, count);
  if (difference.p < 1 && LooksContinuous(before)) difference.p = 0;
  return difference;
}

Difference TestUnpaired(std::span<const double> before, std::span<const double> after,
                        double confidence) {
  const Moments a = MomentsOf(before);
  const Moments b = MomentsOf(after);
  const double difference = b.mean - a.mean;
  const double size = RootMeanSquare(before) + RootMeanSquare(after);
  if (std::sqrt(a.variance + b.variance) <= kRounding * size)
    return WithoutSpread(difference, size, a.count, b.count);

  const double sum = a.variance / a.count + b.variance / b.count;
  const double share = a.variance / a.count / sum;
  const Difference welch = ByStudent(
      difference, std::sqrt(sum),
      1 / (share * share / (a.count - 1) + (1 - share) * (1 - share) / (b.count - 1)), confidence);
  const double degrees = a.count + b.count - 2;
  const double pooled = ((a.count - 1) * a.variance + (b.count - 1) * b.variance) / degrees;
  const Difference student =
      ByStudent(difference, std::sqrt(pooled * (1 / a.count + 1 / b.count)), degrees, confidence);
  return {*welch.estimate.high > *student.estimate.high ? welch.estimate : student.estimate,
          std::max(welch.p, student.p)};
}

bool CallsForLogarithms(std::span<const double> before, std::span<const double> after) {
  std::vector<double> all(before.begin(), before.end());
  all.insert(all.end(), after.begin(), after.end());
  std::ranges::sort(all);
  return all.front() > 0 && all.back() > 10 * Quantile(all, 0.5);
}

std::vector<double> AdjustByHolm(const std::vector<double>& p_values) {
  std::vector<std::size_t> order(p_values.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::size_t i) { return p_values[i]; });
  std::vector<double> adjusted(p_values.size());
  double highest = 0;
  for (std::size_t rank = 0; rank < order.size(); ++rank) {
    highest = std::max(highest, static_cast<double>(order.size() - rank) * p_values[order[rank]]);
    adjusted[order[rank]] = std::min(highest, 1.0);
  }
  return adjusted;
}

}  // namespace skopos::runner
