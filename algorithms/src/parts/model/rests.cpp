#include "parts/model/rests.hpp"

#include <algorithm>
#include <cmath>

#include "skopos/core/random.hpp"

namespace skopos::algorithms {

std::vector<Rest> FindRests(std::span<const Eigen::Vector3f> vertices,
                            const Eigen::Vector3d& centre) {
  constexpr int kDrops = 48;
  constexpr int kNudges = 150;
  const auto lying = [&](const Eigen::Vector3d& direction) {
    const Eigen::Vector3d up = direction.normalized();
    const Eigen::Vector3f single = up.cast<float>();
    float lowest = std::numeric_limits<float>::max();
    for (const Eigen::Vector3f& vertex : vertices) lowest = std::min(lowest, single.dot(vertex));
    return Rest{up, up.dot(centre) - lowest};
  };
  Random random(0, "rests");
  const auto any_way = [&] {
    return Eigen::Vector3d{random.Normal(), random.Normal(), random.Normal()};
  };
  std::vector<Rest> rests;
  for (int drop = 0; drop < kDrops; ++drop) {
    Rest& rest = rests.emplace_back(lying(any_way()));
    for (int nudge = 0; nudge < kNudges; ++nudge) {
      const Rest tried = lying(rest.up + 0.15 * std::pow(0.98, nudge) * any_way());
      if (tried.height_m < rest.height_m) rest = tried;
    }
  }
  return rests;
}

}  // namespace skopos::algorithms
