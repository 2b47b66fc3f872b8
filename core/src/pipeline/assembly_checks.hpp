#pragma once

#include "skopos/core/knowledge.hpp"

// What reading the parts and reading the assembly need of each other.
namespace skopos {

void DeclareSymmetry(OptionSet& options, Symmetry::Kind& symmetry);

// Throws InputError where the assembly does not fit the parts.
void CheckAssembly(const Knowledge& knowledge, const Setting& given);

}  // namespace skopos
