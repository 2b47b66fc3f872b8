#pragma once

#include <sys/types.h>

#include <chrono>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "skopos/core/detail/child_process.hpp"
#include "skopos/core/detail/descriptor.hpp"

namespace skopos::runner {

// Jobs that each run in a copy of this process, which spares them the loading of the program and
// its libraries. This process must have no other threads. A job and all that it started are killed
// at its time limit and with the pool; the job also dies if this process does.
class ForkPool {
 public:
  struct Ended {
    std::int64_t id = 0;
    detail::ChildProcess::Ending ending;
    bool timed_out = false;
    std::string output;  // The last 16 kB of its standard output and error.

    std::string LastError() const;  // The last message of the program's own in that, if any.
  };

  ForkPool() = default;
  ForkPool(const ForkPool&) = delete;
  ForkPool& operator=(const ForkPool&) = delete;
  ~ForkPool();

  // `work` returns the exit status. If it throws, the job ends as the program would.
  void Start(std::int64_t id, std::optional<Time> limit, const std::function<int()>& work);

  // Returns when a job has ended, when a signal has come, and after a tenth of a second.
  std::vector<Ended> Wait();

  std::size_t size() const { return jobs_.size(); }

 private:
  using Clock = std::chrono::steady_clock;

  struct Job {
    pid_t process = 0;
    detail::Descriptor pipe;
    Clock::time_point deadline;
    Ended result;
    Time patience{};  // Between looks at a job that has closed its output and not yet ended.
  };

  static bool ReadOutput(Job& job);
  static bool HasEnded(Job& job);

  std::vector<Job> jobs_;
};

}  // namespace skopos::runner
