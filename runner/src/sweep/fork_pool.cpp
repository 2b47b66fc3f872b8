#include "sweep/fork_pool.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstdio>
#include <cstdlib>

#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"

namespace skopos::runner {
namespace {

using namespace std::chrono_literals;

constexpr std::size_t kKeptOutput = 16'384;
constexpr std::string_view kMessageStart = "skopos: ";
constexpr int kBadInput = 2;
constexpr int kFault = 3;

[[noreturn]] void BecomeJob(pid_t parent, int output, const std::function<int()>& work) {
  setpgid(0, 0);
  if (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != parent) _exit(kFault);
  for (const int number : {SIGINT, SIGTERM}) std::signal(number, SIG_DFL);
  dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
  dup2(output, STDOUT_FILENO);
  dup2(output, STDERR_FILENO);
  int status = kFault;
  try {
    status = work();
  } catch (const std::exception& error) {
    if (dynamic_cast<const InputError*>(&error) != nullptr) status = kBadInput;
    std::fputs(fmt::format("{}{}\n", kMessageStart, error.what()).c_str(), stderr);
  } catch (...) {
    std::terminate();  // It must not unwind into this copy of the sweep.
  }
  std::exit(status);
}

}  // namespace

std::string ForkPool::Ended::LastError() const {
  const std::string lines = "\n" + output;
  const std::size_t start = lines.rfind(fmt::format("\n{}", kMessageStart));
  if (start == std::string::npos) return "";
  return std::string(
      detail::Trim(std::string_view(lines).substr(start + 1 + kMessageStart.size())));
}

ForkPool::~ForkPool() {
  for (const Job& job : jobs_) kill(-job.process, SIGKILL);
  for (const Job& job : jobs_) {
    while (waitpid(job.process, nullptr, 0) < 0 && errno == EINTR) {
    }
  }
}

void ForkPool::Start(std::int64_t id, std::optional<Time> limit, const std::function<int()>& work) {
  std::signal(SIGCHLD, SIG_DFL);  // If it were ignored, the jobs' endings would be lost.
  std::array<int, 2> ends = {-1, -1};
  const bool has_pipe = pipe2(ends.data(), O_CLOEXEC) == 0;
  detail::Descriptor ours(has_pipe ? ends[0] : -1, "cannot start a run");
  const detail::Descriptor theirs(ends[1], "cannot start a run");
  fcntl(ours.get(), F_SETFL, O_NONBLOCK);

  const pid_t parent = getpid();
  const pid_t child = fork();
  if (child < 0) throw std::system_error(errno, std::generic_category(), "cannot start a run");
  if (child == 0) BecomeJob(parent, theirs.get(), work);
  setpgid(child, child);  // Both do it, so that it holds whichever runs first.
  jobs_.push_back({.process = child,
                   .pipe = std::move(ours),
                   .deadline = limit ? Clock::now() + *limit : Clock::time_point::max(),
                   .result = {.id = id}});
}

// Returns whether there may be more at once.
bool ForkPool::ReadOutput(Job& job) {
  if (job.pipe.get() < 0) return false;
  std::array<char, kKeptOutput> buffer;
  const ssize_t count = read(job.pipe.get(), buffer.data(), buffer.size());
  if (count == 0) {
    job.pipe = {};
    job.patience = 20us;
  }
  if (count <= 0) return false;
  std::string& output = job.result.output;
  output.append(buffer.data(), count);
  output.erase(0, output.size() - std::min(output.size(), kKeptOutput));
  return true;
}

bool ForkPool::HasEnded(Job& job) {
  ReadOutput(job);
  siginfo_t info{};
  waitid(P_PID, job.process, &info, WEXITED | WNOHANG | WNOWAIT);
  if (info.si_pid == 0) {
    if (Clock::now() >= job.deadline && !std::exchange(job.result.timed_out, true))
      kill(-job.process, SIGKILL);
    return false;
  }
  // Until it is reaped its number is not given out again, so this reaches only what it started.
  kill(-job.process, SIGKILL);
  waitpid(job.process, nullptr, 0);
  (info.si_code == CLD_EXITED ? job.result.ending.status : job.result.ending.signal) =
      info.si_status;
  job.result.timed_out = job.result.timed_out && job.result.ending.signal == SIGKILL;
  for (int reads = 0; reads < 64 && ReadOutput(job); ++reads) {
  }
  return true;
}

std::vector<ForkPool::Ended> ForkPool::Wait() {
  Time wait = 100ms;
  std::vector<pollfd> pipes;
  for (Job& job : jobs_) {
    pipes.push_back({.fd = job.pipe.get(), .events = POLLIN});
    if (!job.result.timed_out) wait = std::clamp<Time>(job.deadline - Clock::now(), 0s, wait);
    if (job.pipe.get() >= 0) continue;
    wait = std::min(wait, job.patience);
    job.patience = std::min<Time>(2 * job.patience, 1s);
  }
  const timespec span = {.tv_nsec = wait.count()};
  ppoll(pipes.data(), pipes.size(), &span, nullptr);

  std::vector<Ended> ended;
  for (auto job = jobs_.begin(); job != jobs_.end();) {
    if (HasEnded(*job)) {
      ended.push_back(std::move(job->result));
      job = jobs_.erase(job);
    } else {
      ++job;
    }
  }
  return ended;
}

}  // namespace skopos::runner
