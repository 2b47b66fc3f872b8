#pragma once

#include <cmath>
#include <numbers>

#include "skopos/algorithms/parts/part_tracker.hpp"

namespace skopos::algorithms {

// What a pixel may measure, given the depth at which a part is rendered there (Hadfield 2017,
// equations 4.29-4.34). With z measured, d rendered, t = (d - z) / (sigma sqrt 2), and each density
// divided by that of the background so that pixels off the parts count for nothing:
//
//   visible  = tail (1 + peak exp(-t^2) / (sigma sqrt 2))
//   occluded = tail + (1 - tail) Phi(sqrt 2 t + lambda sigma) / (1 - exp(-lambda d))
//
// Only t and d depend on the hypothesis.
class PixelModel {
 public:
  explicit PixelModel(const PartTrackerOptions::Pixels& options)
      : sigma_m(static_cast<float>(options.sigma_m)),
        sigma_growth_per_m(static_cast<float>(options.sigma_growth_per_m)),
        lambda_per_m(static_cast<float>(std::numbers::ln2 / options.occluder_half_life_m)),
        odds_against_tail_m(
            static_cast<float>((1 - options.tail_weight) * options.range_m / options.tail_weight)),
        peak_m(odds_against_tail_m * std::numbers::inv_sqrtpi_v<float>) {}

  float Sigma(float measured_m) const {
    return sigma_m + sigma_growth_per_m * measured_m * measured_m;
  }

  // The uniform tail's share of the background density.
  float Tail(float measured_m) const {
    const float spread = lambda_per_m * Sigma(measured_m);
    const float exponent = std::min(spread * spread / 2 - lambda_per_m * measured_m, 0.0F);
    return 1 / (1 + odds_against_tail_m * lambda_per_m * std::exp(exponent));
  }

  float sigma_m;
  float sigma_growth_per_m;
  float lambda_per_m;
  float odds_against_tail_m;
  float peak_m;
};

// How the probability that a pixel is occluded drifts while nothing is learnt (equation 4.44). The
// drift is linear, so a map need only hold each pixel's excess over one that was never seen.
class OcclusionDrift {
 public:
  OcclusionDrift(double initial_occlusion, const PartTrackerOptions::Filter& options)
      : memory_per_s_(options.stays_occluded - options.becomes_occluded),
        settled_(options.becomes_occluded / (1 - memory_per_s_)),
        unseen_(initial_occlusion) {}

  void Advance(double seconds) {
    decay_ = std::pow(memory_per_s_, seconds);
    unseen_ = settled_ + (unseen_ - settled_) * decay_;
  }

  float unseen() const { return static_cast<float>(unseen_); }
  float decay() const { return static_cast<float>(decay_); }  // Of an excess, in the last advance.

 private:
  double memory_per_s_;
  double settled_;
  double unseen_;
  double decay_ = 1;
};

}  // namespace skopos::algorithms
