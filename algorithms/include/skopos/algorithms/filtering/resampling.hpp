#pragma once

#include <span>
#include <vector>

#include "skopos/core/random.hpp"

// What every particle filter does with its weights.
namespace skopos::algorithms {

// Weights that sum to 1, from logarithms of any size. NaN counts as impossible; if every particle
// is impossible, all weigh the same.
std::vector<double> NormaliseLogWeights(std::span<const double> log_weights);

// The Kullback-Leibler divergence of normalised weights from equal ones: 0 if they are equal, and
// ln N if one of N holds everything.
double KlFromUniform(std::span<const double> weights);

// 1 / sum(w^2) of normalised weights: from 1 to N.
double EffectiveSampleSize(std::span<const double> weights);

// The parents of `count` new particles, in rising order. Each old one is drawn within one of
// `count` times its normalised weight (Kitagawa 1996).
std::vector<int> ResampleSystematic(std::span<const double> weights, int count, Random& random);

}  // namespace skopos::algorithms
