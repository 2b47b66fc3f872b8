#pragma once

#include <sys/types.h>

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "skopos/core/time.hpp"

namespace skopos::detail {

// Another program, started with no shell in between. It is killed with this object, and also if
// the thread that started it ends in any way.
class ChildProcess {
 public:
  struct Launch {
    std::vector<std::string> arguments;              // The first is looked for on the PATH.
    std::map<std::string, std::string> environment;  // Laid over our own.
    std::map<int, int> descriptors;                  // The child's number for each of ours.
    std::filesystem::path folder;                    // Empty for our own.
  };

  struct Ending {
    int status = 0;
    int signal = 0;  // If not 0, it was killed by this one.

    std::string InWords() const;  // Such as "ended with status 1".
  };

  // Throws InputError if there is no such program.
  explicit ChildProcess(const Launch& launch);
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;
  ~ChildProcess();

  // How it ended, if it does within the time. Zero only looks.
  std::optional<Ending> WaitFor(Time limit);
  Ending Wait();

  void Signal(int number) const;
  pid_t id() const { return id_; }

 private:
  void Reap(int flags);

  pid_t id_;
  std::optional<Ending> ending_;
};

std::optional<std::filesystem::path> FindProgram(const std::string& name);

}  // namespace skopos::detail
