#include "skopos/core/random.hpp"

#include <cmath>
#include <numbers>

namespace skopos {

Random::Random(std::uint64_t seed, std::string_view stream) : key_(Mix(seed + kStride)) {
  for (const char letter : stream) key_ = Mix(key_ + kStride + static_cast<unsigned char>(letter));
}

double Random::Normal(double mean, double sigma) {
  const double radius = std::sqrt(-2 * std::log(1 - Uniform()));  // Box and Muller (1958).
  return mean + sigma * radius * std::cos(2 * std::numbers::pi * Uniform());
}

}  // namespace skopos
