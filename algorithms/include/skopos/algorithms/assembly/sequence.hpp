#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "skopos/core/assembly.hpp"

// The orders in which a structure can be built (Hadfield 2017, section 5.1). The structure's
// connections are the edges of its connection graph, and a state has one bit for each.
namespace skopos::algorithms {

// The connections that are not made, and wait for no other.
std::vector<int> PossibleSteps(const Structure& structure, const std::vector<bool>& made);

// A node is a partition of the parts into subassemblies, and an arc joins two of those. That makes
// every connection between the two at once.
struct SequenceGraph {
  struct Arc {
    int from = 0;
    int to = 0;
    int connection = 0;  // The first of those that it makes.
  };

  std::vector<std::vector<bool>> nodes;  // From all apart on, by the number of steps taken.
  std::vector<Arc> arcs;                 // In the order of `from`.
  bool is_whole = true;                  // If not, it was cut off at the limit.

  double CountSequences() const;  // The paths to a node with every connection made.
};

SequenceGraph MakeSequenceGraph(const Structure& structure, std::size_t max_nodes = 10'000);

// The subassemblies that the listed order gives, as a binary tree: "((a b) (c d))".
std::string SequenceTree(const Structure& structure);

}  // namespace skopos::algorithms
