#pragma once

#include <vector>

#include "skopos/core/frame.hpp"

namespace skopos::algorithms {

// Turns frames into those of a pinhole camera at the same place, with the same field of view.
class Rectifier {
 public:
  // A frame with no distortion comes back as it is, less a colour image of the wrong size.
  Frame Apply(const Frame& frame);

 private:
  void LayOut(const Intrinsics& camera);

  Intrinsics camera_;
  Intrinsics pinhole_;
  std::vector<int> sources_;  // The camera's pixel for each of the pinhole's; -1 for none.
};

}  // namespace skopos::algorithms
