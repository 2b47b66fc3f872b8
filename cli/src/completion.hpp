#pragma once

#include <string>
#include <vector>

// `skopos --complete WORD...` answers the scripts of cli/completion/, from what the commands
// declare.
namespace skopos::cli {

struct ArgumentFacts {
  std::string name;   // With its dashes, unless it is positional.
  std::string value;  // The word that stands for its value in the help.
  std::string help;   // If it begins "One of a, b, c", those are its values.
  bool takes_value = false;
  bool is_repeated = false;
};

// One line for each candidate that begins with `start`.
std::string Matching(const std::vector<std::string>& candidates, const std::string& start);

// What the last of a command's words may become, a line each. The line ":files" adds file names.
std::string Complete(const std::string& command, const std::vector<ArgumentFacts>& arguments,
                     const std::vector<std::string>& words);

}  // namespace skopos::cli
