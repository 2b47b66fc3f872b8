#pragma once

#include <filesystem>
#include <vector>

#include "skopos/core/part.hpp"

namespace skopos::recording {

// Writes a BOP `models` folder, in millimetres. Each part is the object of its index plus one, and
// keeps its own origin.
void WriteBopModels(const std::filesystem::path& folder, const std::vector<Part>& parts);

}  // namespace skopos::recording
