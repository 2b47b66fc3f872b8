#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "session/histogram.hpp"
#include "skopos/core/trace.hpp"
#include "skopos/runner/detail/metric_names.hpp"
#include "skopos/runner/detail/run_record.hpp"

namespace skopos::runner {

// Books a run's time and memory to its stages, and to simulation, input and output.
class Profiler {
 public:
  struct Account {
    std::string name;
    bool is_stage = false;
    DurationHistogram calls;
    DurationHistogram latency;  // From the measurement to the end of a stage's call for it.
    std::int64_t missed_deadlines = 0;
    double memory_mb = 0;  // How far the process's peak rose during its calls.
  };

  // Books the memory of work that is done once, and is no call.
  class MemoryScope {
   public:
    MemoryScope(Profiler& profiler, Account& account);
    MemoryScope(const MemoryScope&) = delete;
    MemoryScope& operator=(const MemoryScope&) = delete;
    ~MemoryScope();

   private:
    Profiler& profiler_;
    Account& account_;
  };

  // Books its own lifetime as one call, and as a zone of the trace.
  class Scope {
   public:
    Scope(Profiler& profiler, Account& account);
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope();

   private:
    Profiler& profiler_;
    Account& account_;
    Time start_;
  };

  // The deadline is the frame period. Stages' time counts `slowdown`-fold towards deadlines and
  // latency, as it would on a slower computer.
  Profiler(std::optional<Time> deadline, double slowdown);

  Account& Add(std::string name);
  Account& AddStage(std::string name);

  // Bracket the stages' work on one frame or sample, which had already waited for `age`. EndStep
  // returns how long they took on the slower computer.
  void BeginStep(Time age);
  Time EndStep(bool is_frame);

  Metrics Summarise(Time sensor_time, std::int64_t dropped_frames) const;
  static std::vector<MetricFamily> Families();

 private:
  Time Slowed(Time duration) const;
  void BookMemory(Account* account);

  std::optional<Time> deadline_;
  double slowdown_;
  Time started_;
  std::deque<Account> accounts_;
  Account& frames_;  // All stages together, for each frame.
  double peak_mb_;
  Time step_age_{};
  Time step_start_{};
};

}  // namespace skopos::runner
