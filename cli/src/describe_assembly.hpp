#pragma once

#include <string>

#include "skopos/core/knowledge.hpp"

namespace skopos::cli {

// Each product's connection graph, tree and sequence graph. Empty if there is none.
std::string DescribeAssembly(const Knowledge& knowledge);

}  // namespace skopos::cli
