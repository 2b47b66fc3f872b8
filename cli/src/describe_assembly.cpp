#include "describe_assembly.hpp"

#include <fmt/format.h>

#include "skopos/algorithms/assembly/sequence.hpp"
#include "skopos/core/estimates.hpp"

namespace skopos::cli {

std::string DescribeAssembly(const Knowledge& knowledge) {
  std::string text;
  for (const Structure& product : knowledge.Products()) {
    text += fmt::format("\nAssembly of the {}:\n", product.name);
    int step = 0;
    for (const Connection& connection : product.connections) {
      text +=
          fmt::format("  {}. {}{}{}\n", ++step, JointName(connection.parts[0], connection.parts[1]),
                      connection.after.empty() ? "" : " after ", fmt::join(connection.after, ", "));
    }
    text += fmt::format("  Tree of that order: {}\n", algorithms::SequenceTree(product));
    const algorithms::SequenceGraph graph = algorithms::MakeSequenceGraph(product);
    text +=
        graph.is_whole
            ? fmt::format(
                  "  Sequence graph: {} states, {} steps between them, {:.0f} ways to build it\n",
                  graph.nodes.size(), graph.arcs.size(), graph.CountSequences())
            : fmt::format("  Sequence graph: over {} states\n", graph.nodes.size());
  }
  return text;
}

}  // namespace skopos::cli
