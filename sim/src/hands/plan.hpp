#pragma once

#include <vector>

#include "hands/script.hpp"
#include "skopos/core/knowledge.hpp"
#include "skopos/core/random.hpp"
#include "skopos/core/time.hpp"

namespace skopos::sim {

// A step with its names resolved and its times drawn.
struct PlannedStep {
  Step step;
  int hand = -1;  // Indices, or -1 where the action has none.
  int part = -1;
  Pose part_from_held = Pose::Identity();  // Of a join.
  Time start{};
  Time end{};
};

// Something that a step can name: a part or a fixture.
struct Workpiece {
  std::string name;
  bool is_fixed = false;
};

// In order of their starts. Plays the script through without physics, and throws InputError for a
// step that could not be done.
std::vector<PlannedStep> Plan(const Script& script, const Knowledge& knowledge,
                              const std::vector<Workpiece>& pieces, const Random& random);

}  // namespace skopos::sim
