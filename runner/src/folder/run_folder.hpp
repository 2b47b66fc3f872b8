#pragma once

#include <filesystem>
#include <optional>

#include "skopos/runner/detail/scenario.hpp"

namespace skopos::runner {

// Returns false if it was there already. Throws InputError, which points to --out.
bool MakeFolder(const std::filesystem::path& folder);

// Makes the next free runs/NAME-N.
std::filesystem::path MakeNumberedFolder(const std::string& name);

// Whether a run wrote this folder, even one that was killed.
bool IsRunFolder(const std::filesystem::path& folder);

// Makes the folder of a new run and writes its scenario.yaml. `out` may be new, empty, or an
// earlier run's, whose results are then removed; any other is refused with an InputError.
std::filesystem::path StartRunFolder(const std::optional<std::filesystem::path>& out,
                                     const Scenario& scenario);

void WriteScenarioFile(const std::filesystem::path& folder, const Scenario& scenario);

}  // namespace skopos::runner
