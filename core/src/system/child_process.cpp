#include "skopos/core/detail/child_process.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <cstring>
#include <system_error>
#include <thread>

#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"

namespace skopos::detail {
namespace {

namespace fs = std::filesystem;

constexpr int kCannotStart = 127;  // As in a shell.

std::vector<std::string> EnvironmentWith(const std::map<std::string, std::string>& changes) {
  std::vector<std::string> entries;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    if (!changes.contains(Split(*entry, '=').front())) entries.emplace_back(*entry);
  }
  for (const auto& [name, value] : changes) entries.push_back(fmt::format("{}={}", name, value));
  return entries;
}

std::vector<char*> Pointers(std::vector<std::string>& words) {
  std::vector<char*> pointers;
  pointers.reserve(words.size() + 1);
  for (std::string& word : words) pointers.push_back(word.data());
  pointers.push_back(nullptr);
  return pointers;
}

pid_t Start(ChildProcess::Launch launch) {
  const std::optional<fs::path> program = FindProgram(launch.arguments.front());
  if (!program) {
    throw InputError(
        fmt::format("cannot find the program {}", detail::Quote(launch.arguments.front())));
  }
  std::vector<std::string> environment = EnvironmentWith(launch.environment);
  const std::vector<char*> argument_pointers = Pointers(launch.arguments);
  const std::vector<char*> environment_pointers = Pointers(environment);
  const pid_t parent = getpid();
  const pid_t child = fork();
  if (child < 0) throw std::system_error(errno, std::generic_category(), "cannot start a process");
  if (child > 0) return child;

  // Other threads may hold locks, so nothing from here on allocates.
  if (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != parent) _exit(kCannotStart);
  std::signal(SIGPIPE, SIG_DFL);
  // They move out of the way first, as one of ours may have the number that another is to get.
  for (auto& [number, ours] : launch.descriptors) ours = fcntl(ours, F_DUPFD_CLOEXEC, 64);
  for (const auto& [number, ours] : launch.descriptors) {
    if (dup2(ours, number) < 0) _exit(kCannotStart);
  }
  if (launch.folder.empty() || chdir(launch.folder.c_str()) == 0) {
    execve(program->c_str(), argument_pointers.data(), environment_pointers.data());
  }
  _exit(kCannotStart);
}

}  // namespace

std::optional<fs::path> FindProgram(const std::string& name) {
  const char* search_path = std::getenv("PATH");
  const bool is_path = name.find('/') != std::string::npos || search_path == nullptr;
  for (const std::string& folder : Split(is_path ? "" : search_path, ':')) {
    const fs::path candidate = fs::path(folder) / name;
    if (access(candidate.c_str(), X_OK) == 0 && !fs::is_directory(candidate))
      return fs::absolute(candidate);
  }
  return std::nullopt;
}

std::string ChildProcess::Ending::InWords() const {
  if (signal != 0) return fmt::format("was killed by signal {} ({})", signal, strsignal(signal));
  return fmt::format("ended with status {}", status);
}

ChildProcess::ChildProcess(const Launch& launch) : id_(Start(launch)) {}

ChildProcess::~ChildProcess() {
  Signal(SIGKILL);
  Reap(0);
}

void ChildProcess::Reap(int flags) {
  while (!ending_) {
    int code = 0;
    const pid_t ended = waitpid(id_, &code, flags);
    if (ended == 0) return;
    if (ended < 0 && errno == EINTR) continue;
    ending_ =
        WIFSIGNALED(code) ? Ending{.signal = WTERMSIG(code)} : Ending{.status = WEXITSTATUS(code)};
  }
}

std::optional<ChildProcess::Ending> ChildProcess::WaitFor(Time limit) {
  const auto deadline = std::chrono::steady_clock::now() + limit;
  for (Reap(WNOHANG); !ending_ && std::chrono::steady_clock::now() < deadline; Reap(WNOHANG)) {
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }
  return ending_;
}

ChildProcess::Ending ChildProcess::Wait() {
  Reap(0);
  return *ending_;
}

void ChildProcess::Signal(int number) const {
  if (!ending_) kill(id_, number);
}

}  // namespace skopos::detail
