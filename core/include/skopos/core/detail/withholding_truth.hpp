#pragma once

#include <vector>

#include "skopos/core/rig.hpp"

namespace skopos::detail {

// The truth of a rig that has kept some of its samples from the stages.
class WithholdingTruth : public Truth {
 public:
  // What was true at those samples, up to the one that was delivered at that time; each only once.
  virtual std::vector<Value> Take(Time delivered) const = 0;
};

}  // namespace skopos::detail
