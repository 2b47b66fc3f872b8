#pragma once

#include <cstdint>
#include <string_view>

namespace skopos {

// A counter-based generator: every number is a pure function of seed, stream, indices and its
// place in the sequence. Work split over threads repeats exactly if each item takes its own
// generator, as in `random.At(frame).At(particle)`. The mixer is SplitMix64 (Steele et al. 2014).
class Random {
 public:
  Random(std::uint64_t seed, std::string_view stream);

  // Independent generators. They do not depend on what has been drawn from this one.
  Random At(std::uint64_t index) const { return Random(Mix(Mix(key_) + Mix(index + kStride))); }
  Random Stream(std::string_view name) const { return {key_, name}; }

  std::uint64_t Bits() { return Mix(key_ + (++drawn_ * kStride)); }
  double Uniform() { return static_cast<double>(Bits() >> 11) * 0x1p-53; }  // In [0, 1).
  double Uniform(double low, double high) { return low + (high - low) * Uniform(); }
  int Below(int count) { return static_cast<int>(Uniform() * count); }  // In [0, count).
  double Normal(double mean = 0, double sigma = 1);

 private:
  static constexpr std::uint64_t kStride = 0x9e3779b97f4a7c15;

  static constexpr std::uint64_t Mix(std::uint64_t bits) {
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
    return bits ^ (bits >> 31);
  }

  explicit Random(std::uint64_t key) : key_(key) {}

  std::uint64_t key_;
  std::uint64_t drawn_ = 0;
};

}  // namespace skopos
