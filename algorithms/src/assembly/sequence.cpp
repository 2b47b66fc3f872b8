#include "skopos/algorithms/assembly/sequence.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "skopos/core/estimates.hpp"

namespace skopos::algorithms {
namespace {

// For each part, the name of the subassembly that it is in.
using Partition = std::map<std::string, std::string>;

Partition AllApart(const Structure& structure) {
  Partition partition;
  for (const Connection& connection : structure.connections) {
    for (const std::string& part : connection.parts) partition[part] = part;
  }
  return partition;
}

void Join(const Connection& connection, Partition& partition) {
  const std::string first = partition.at(connection.parts[0]);
  const std::string second = partition.at(connection.parts[1]);
  if (first == second) return;
  const std::string both = fmt::format("({} {})", first, second);
  for (auto& [part, subassembly] : partition) {
    if (subassembly == first || subassembly == second) subassembly = both;
  }
}

std::vector<bool> StateOf(const Structure& structure, const Partition& partition) {
  std::vector<bool> made;
  made.reserve(structure.connections.size());
  for (const Connection& connection : structure.connections) {
    made.push_back(partition.at(connection.parts[0]) == partition.at(connection.parts[1]));
  }
  return made;
}

}  // namespace

std::vector<int> PossibleSteps(const Structure& structure, const std::vector<bool>& made) {
  std::set<std::string> done;
  for (std::size_t i = 0; i < structure.connections.size(); ++i) {
    const auto& [first, second] = structure.connections[i].parts;
    if (made.at(i)) done.insert(JointName(first, second));
  }
  std::vector<int> steps;
  for (int i = 0; i < std::ssize(structure.connections); ++i) {
    const auto is_done = [&](const std::string& joint) { return done.contains(joint); };
    if (!made[i] && std::ranges::all_of(structure.connections[i].after, is_done))
      steps.push_back(i);
  }
  return steps;
}

SequenceGraph MakeSequenceGraph(const Structure& structure, std::size_t max_nodes) {
  std::vector<Partition> partitions = {AllApart(structure)};
  SequenceGraph graph{.nodes = {StateOf(structure, partitions.front())}};
  std::map<std::vector<bool>, int> known;
  for (int from = 0; from < std::ssize(graph.nodes); ++from) {
    std::set<int> reached;
    for (const int step : PossibleSteps(structure, graph.nodes[from])) {
      Partition partition = partitions[from];
      Join(structure.connections[step], partition);
      const auto [node, is_new] =
          known.try_emplace(StateOf(structure, partition), static_cast<int>(graph.nodes.size()));
      if (is_new && graph.nodes.size() >= max_nodes) {
        graph.is_whole = false;
        return graph;
      }
      if (is_new) {
        graph.nodes.push_back(node->first);
        partitions.push_back(std::move(partition));
      }
      if (reached.insert(node->second).second) graph.arcs.push_back({from, node->second, step});
    }
    partitions[from].clear();
  }
  return graph;
}

double SequenceGraph::CountSequences() const {
  std::vector<double> paths(nodes.size());
  paths.front() = 1;
  for (const Arc& arc : arcs) paths[arc.to] += paths[arc.from];
  return std::ranges::count(nodes.back(), false) == 0 ? paths.back() : 0;
}

std::string SequenceTree(const Structure& structure) {
  Partition partition = AllApart(structure);
  for (const Connection& connection : structure.connections) Join(connection, partition);
  std::set<std::string> roots;
  for (const auto& [part, subassembly] : partition) roots.insert(subassembly);
  return fmt::to_string(fmt::join(roots, " "));
}

}  // namespace skopos::algorithms
