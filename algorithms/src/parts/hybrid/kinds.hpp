#pragma once

#include <optional>
#include <vector>

#include "parts/hybrid/track.hpp"

namespace skopos::algorithms {

// Parts that look alike: they have one shape and one colour.
class Kind {
 public:
  static std::vector<Kind> AllOf(const std::vector<Part>& parts);

  const std::vector<int>& parts() const { return parts_; }

  // Those with no initial pose are named from left to right, as soon as all are found or a moment
  // after the first is. This exchanges their tracks to that end.
  void Name(Time now, std::vector<PartTrack>& tracks);

  // Until then, nothing is said of them.
  const std::vector<int>& unnamed() const { return unnamed_; }

 private:
  std::vector<int> parts_;
  std::vector<int> unnamed_;
  std::optional<Time> first_found_;
};

}  // namespace skopos::algorithms
