#pragma once

#include <filesystem>

#include "skopos/core/registry.hpp"

namespace skopos::runner::python {

// Adds the stages of a Python file. Each use of one runs in a process of its own, in lock-step.
void AddStages(const std::filesystem::path& file, Registry& registry);

}  // namespace skopos::runner::python
