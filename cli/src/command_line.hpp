#pragma once

#include <memory>
#include <string>
#include <vector>

#include "command.hpp"

namespace skopos::cli {

struct CommandEntry {
  std::string name;
  std::string help;
  std::unique_ptr<Command> (*make)();
};

// Runs the command that the words name, or prints help. Throws InputError for bad usage.
int Dispatch(const std::vector<CommandEntry>& entries, std::vector<std::string> words);

}  // namespace skopos::cli
