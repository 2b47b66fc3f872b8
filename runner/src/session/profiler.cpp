#include "session/profiler.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "session/memory.hpp"
#include "skopos/core/detail/trace_log.hpp"

namespace skopos::runner {
namespace {

// Asking for the peak is a system call, and a call shorter than this cannot have touched much.
constexpr std::chrono::microseconds kShortCall(100);

Time Now() { return Time(detail::TraceClockNs()); }

void AddSpread(const std::string& prefix, const DurationHistogram& durations, Metrics& timing) {
  if (durations.count() == 0) return;
  timing[prefix + "median_ms"] = 1e3 * ToSeconds(durations.Quantile(0.5));
  timing[prefix + "p95_ms"] = 1e3 * ToSeconds(durations.Quantile(0.95));
  timing[prefix + "p99_ms"] = 1e3 * ToSeconds(durations.Quantile(0.99));
  timing[prefix + "max_ms"] = 1e3 * ToSeconds(durations.max());
}

}  // namespace

Profiler::MemoryScope::MemoryScope(Profiler& profiler, Account& account)
    : profiler_(profiler), account_(account) {
  profiler.BookMemory(nullptr);
}

Profiler::MemoryScope::~MemoryScope() { profiler_.BookMemory(&account_); }

Profiler::Scope::Scope(Profiler& profiler, Account& account)
    : profiler_(profiler), account_(account), start_(Now()) {}

Profiler::Scope::~Scope() {
  const Time end = Now();
  const Time took = end - start_;
  account_.calls.Add(took);
  if (detail::tracing.load(std::memory_order_relaxed)) {
    detail::AddZone(account_.name.c_str(), start_.count(), end.count());
  }
  if (took > kShortCall) profiler_.BookMemory(&account_);
  const Time counted = account_.is_stage ? profiler_.Slowed(took) : took;
  if (profiler_.deadline_ && counted > *profiler_.deadline_) ++account_.missed_deadlines;
  if (account_.is_stage) {
    account_.latency.Add(profiler_.step_age_ + profiler_.Slowed(end - profiler_.step_start_));
  }
}

Profiler::Profiler(std::optional<Time> deadline, double slowdown)
    : deadline_(deadline),
      slowdown_(slowdown),
      started_(Now()),
      frames_(Add("pipeline")),
      peak_mb_(PeakMemoryMb()) {}

Profiler::Account& Profiler::Add(std::string name) {
  return accounts_.emplace_back(Account{.name = std::move(name)});
}

Profiler::Account& Profiler::AddStage(std::string name) {
  return accounts_.emplace_back(Account{.name = std::move(name), .is_stage = true});
}

void Profiler::BeginStep(Time age) {
  step_age_ = age;
  step_start_ = Now();
}

Time Profiler::EndStep(bool is_frame) {
  const Time took = Now() - step_start_;
  if (is_frame) {
    frames_.calls.Add(took);
    frames_.latency.Add(step_age_ + Slowed(took));
    if (deadline_ && Slowed(took) > *deadline_) ++frames_.missed_deadlines;
  }
  return Slowed(took);
}

Time Profiler::Slowed(Time duration) const {
  return std::chrono::duration_cast<Time>(duration * slowdown_);
}

void Profiler::BookMemory(Account* account) {
  const double before_mb = std::exchange(peak_mb_, PeakMemoryMb());
  if (account != nullptr) account->memory_mb += std::max(peak_mb_ - before_mb, 0.0);
}

Metrics Profiler::Summarise(Time sensor_time, std::int64_t dropped_frames) const {
  const double wall_s = ToSeconds(Now() - started_);
  Metrics timing = {{"wall_s", wall_s},
                    {"sensor_s", ToSeconds(sensor_time)},
                    {"realtime_factor", ToSeconds(sensor_time) / wall_s},
                    {"peak_memory_mb", PeakMemoryMb()},
                    {"dropped_frames", static_cast<double>(dropped_frames)}};
  if (deadline_) timing["deadline_ms"] = 1e3 * ToSeconds(*deadline_);
  for (const Account& account : accounts_) {
    if (account.calls.count() == 0) continue;
    const std::string prefix =
        fmt::format("{}{}.", account.is_stage ? "stages." : "", account.name);
    timing[prefix + "calls"] = static_cast<double>(account.calls.count());
    timing[prefix + "total_s"] = ToSeconds(account.calls.total());
    if (&account != &frames_) timing[prefix + "memory_mb"] = account.memory_mb;
    if (deadline_)
      timing[prefix + "missed_deadlines"] = static_cast<double>(account.missed_deadlines);
    AddSpread(prefix, account.calls, timing);
    AddSpread(prefix + "latency.", account.latency, timing);
  }
  return timing;
}

std::vector<MetricFamily> Profiler::Families() {
  const std::string who = "timing.{stages.STAGE,pipeline,simulation,waiting,input,output}.";
  const std::string spread = "{median,p95,p99,max}_ms";
  return {
      {"timing.{wall_s,sensor_s,realtime_factor}", "Time taken, time covered, and their ratio"},
      {"timing.{peak_memory_mb,deadline_ms,dropped_frames}", "Of the whole run"},
      {who + spread, "Time for a call; `pipeline` is all stages together for a frame"},
      {who + "{calls,total_s,missed_deadlines}", "A deadline is one frame period"},
      {"timing.{stages.STAGE,simulation,input,output}.memory_mb",
       "Its share of the process's peak"},
      {"timing.{stages.STAGE,pipeline}.latency." + spread,
       "From a measurement to the end of the work on it"},
  };
}

}  // namespace skopos::runner
