#pragma once

#include <Eigen/Core>
#include <array>
#include <cmath>
#include <numbers>

#include "skopos/core/random.hpp"

namespace skopos::sim {

// Smooth seeded motion along three axes, each with mean 0 and a root mean square of 1.
class Sway {
 public:
  Sway(Random random, double low_hz, double high_hz) {
    // Each wave has a slice of the band to itself, so that no two beat slowly against each other.
    for (int wave = 0; wave < kWaves; ++wave) {
      for (int axis = 0; axis < 3; ++axis) {
        const double share = (wave + random.Uniform(0.1, 0.9)) / kWaves;
        rates_rad_per_s_[wave][axis] = kTurn * (low_hz + share * (high_hz - low_hz));
        phases_rad_[wave][axis] = random.Uniform(0, kTurn);
      }
    }
  }

  Eigen::Vector3d At(double seconds) const {
    Eigen::Array3d sum = Eigen::Array3d::Zero();
    for (int wave = 0; wave < kWaves; ++wave) {
      sum += (rates_rad_per_s_[wave] * seconds + phases_rad_[wave]).sin();
    }
    return sum * std::sqrt(2.0 / kWaves);
  }

 private:
  static constexpr int kWaves = 3;
  static constexpr double kTurn = 2 * std::numbers::pi;

  std::array<Eigen::Array3d, kWaves> rates_rad_per_s_;
  std::array<Eigen::Array3d, kWaves> phases_rad_;
};

// The share of its way that a smoothest movement has gone (Flash and Hogan 1985), when it takes
// from `start` to `end` of some longer time.
inline double MinimumJerk(double time, double start = 0, double end = 1) {
  if (time >= end) return 1;
  if (time <= start) return 0;
  const double s = (time - start) / (end - start);
  return s * s * s * (10 + s * (6 * s - 15));
}

}  // namespace skopos::sim
