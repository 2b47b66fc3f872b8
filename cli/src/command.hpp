#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace CLI {
class App;
}

namespace skopos::cli {

enum ExitStatus { kDone = 0, kExpectationMissed = 1, kBadInput = 2, kFault = 3 };

// Declares a command's arguments. It keeps CLI11, which is slow to compile, in one file.
// A name without dashes is positional, and is required unless its member is optional.
class Arguments {
 public:
  explicit Arguments(CLI::App& app) : app_(app) {}

  // T is a string, path, int, int64_t or double, or an optional or vector of one. `value` is the
  // word that stands for it in the help.
  template <class T>
  void Add(const std::string& name, const std::string& value, T& member, const std::string& help);

  void AddFlag(const std::string& name, bool& member, const std::string& help);

  // Given as `--name`, which means `bare`, or as `--name=VALUE`.
  void AddFlag(const std::string& name, const std::string& bare, std::optional<std::string>& member,
               const std::string& help);

  void Require(const std::string& name);

 private:
  CLI::App& app_;
};

class Command {
 public:
  virtual ~Command() = default;

  virtual void Declare(Arguments& arguments) = 0;

  // Returns the exit status. An InputError gives kBadInput, and any other exception kFault.
  virtual int Run() = 0;
};

// Throws InputError, naming the flag, unless the word is a finite number.
double ParseFlagNumber(const std::string& name, const std::string& word);

// The program's arguments, quoted so that a shell would read them back.
const std::string& CommandLine();

}  // namespace skopos::cli
