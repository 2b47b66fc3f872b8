#pragma once

#include <filesystem>
#include <string>
#include <vector>

// The files that come with the program, found from where the program itself is.
namespace skopos::runner {

std::filesystem::path ProgramPath();
std::filesystem::path InstallPrefix();
std::filesystem::path ShippedFolder();  // Holds scenarios/, templates/ and python/.

std::vector<std::string> ShippedScenarios();

// The file of that name, counted from `folder`, or else the shipped scenario of that name.
// Throws InputError with the nearest shipped name.
std::filesystem::path FindScenario(const std::string& name,
                                   const std::filesystem::path& folder = {});

}  // namespace skopos::runner
