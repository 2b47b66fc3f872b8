#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "skopos/core/setting.hpp"

// A scenario as plain YAML, before any of it is given a meaning.
namespace skopos::runner {

// The file laid over those that it extends: maps merge, null removes a key, all else replaces.
Setting LoadDocument(const std::filesystem::path& file);

// Carries out `--set KEY=VALUE`. KEY starts with one of `sections` or with the name of a stage.
void ApplyOverride(const std::string& assignment, const std::vector<std::string>& sections,
                   Setting& document);

// What an entry of the pipeline is called: its `name`, or else the stage that it uses.
std::string StageName(const Setting& entry);

}  // namespace skopos::runner
