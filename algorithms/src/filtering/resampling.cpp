#include "skopos/algorithms/filtering/resampling.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>

namespace skopos::algorithms {

std::vector<double> NormaliseLogWeights(std::span<const double> log_weights) {
  double highest = -std::numeric_limits<double>::infinity();
  for (const double log_weight : log_weights) highest = std::fmax(highest, log_weight);

  std::vector<double> weights(log_weights.size(), 1);
  if (std::isfinite(highest)) {
    std::ranges::transform(log_weights, weights.begin(), [&](double log_weight) {
      return std::isnan(log_weight) ? 0 : std::exp(log_weight - highest);
    });
  }
  double sum = 0;
  for (const double weight : weights) sum += weight;
  for (double& weight : weights) weight /= sum;
  return weights;
}

double KlFromUniform(std::span<const double> weights) {
  const auto count = static_cast<double>(weights.size());
  double divergence = 0;
  for (const double weight : weights) {
    if (weight > 0) divergence += weight * std::log(weight * count);
  }
  return divergence;
}

double EffectiveSampleSize(std::span<const double> weights) {
  double squares = 0;
  for (const double weight : weights) squares += weight * weight;
  return 1 / squares;
}

std::vector<int> ResampleSystematic(std::span<const double> weights, int count, Random& random) {
  // Rounding may leave the sum short of 1; what is missing must not go to a weightless particle.
  int last = static_cast<int>(weights.size()) - 1;
  while (last >= 0 && weights[last] <= 0) --last;
  if (last < 0) throw std::invalid_argument("cannot resample: no particle has any weight");

  const double offset = random.Uniform();
  std::vector<int> parents(count);
  int parent = 0;
  double covered = weights[0];
  for (int i = 0; i < count; ++i) {
    while (parent < last && covered <= (offset + i) / count) covered += weights[++parent];
    parents[i] = parent;
  }
  return parents;
}

}  // namespace skopos::algorithms
