#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "skopos/core/detail/child_process.hpp"
#include "skopos/runner/detail/run_record.hpp"
#include "support/files.hpp"

namespace skopos::test {

struct Outcome {
  int status = 0;  // 128 plus the signal, if one killed it.
  std::string out;
  std::string err;
};

// A user's working folder, in which the built program is run as they would run it.
class Workplace : public TempFolder {
 public:
  std::map<std::string, std::string> environment;

  Outcome Skopos(std::vector<std::string> arguments) const;
  Outcome Run(const std::vector<std::string>& command) const;

  // For a test that does something while the program runs.
  std::unique_ptr<detail::ChildProcess> Start(const std::vector<std::string>& command) const;
  Outcome Finish(detail::ChildProcess& process) const;

  runner::RunRecord Record(const std::filesystem::path& run) const;

  // The content of each file under a folder, by its relative path.
  std::map<std::string, std::string> Contents(const std::filesystem::path& folder) const;

 private:
  TempFolder logs_;
};

std::filesystem::path BuiltProgram();

// Waits up to a minute for a file to be there and hold something.
bool AppearsSoon(const std::filesystem::path& file);

}  // namespace skopos::test
