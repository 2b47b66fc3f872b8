#pragma once

#include <span>
#include <string>
#include <vector>

#include "skopos/algorithms/assembly/connections.hpp"
#include "skopos/core/assembly.hpp"

namespace skopos::algorithms {

// Talks a person through an assembly's connections in their order (Hadfield 2017, section 6.2.1).
class Guidance {
 public:
  struct Prompt {
    enum class Kind { kStep, kStepDone, kFinished };

    Kind kind = Kind::kStep;
    int connection = 0;  // For kFinished, the last.
    std::string words;
  };

  explicit Guidance(Assembly assembly);

  // Takes the state of each connection, and returns what is to be said now. A connection made
  // ahead of its turn is acknowledged when its turn comes, and not asked for.
  std::vector<Prompt> Update(std::span<const JointState> joints);

  int steps_done() const { return steps_done_; }

 private:
  Assembly assembly_;
  int steps_done_ = 0;
  int last_asked_ = -1;
};

}  // namespace skopos::algorithms
