#include "skopos/core/trace.hpp"

#include <chrono>
#include <mutex>
#include <utility>

#include "skopos/core/detail/trace_log.hpp"

namespace skopos::detail {
namespace {

std::mutex zones_mutex;
std::vector<ZoneRecord> zones;
std::atomic<int> thread_count{0};

}  // namespace

std::atomic<bool> tracing{false};

std::int64_t TraceClockNs() {
  return std::chrono::nanoseconds(std::chrono::steady_clock::now().time_since_epoch()).count();
}

void RecordZone(const char* name, std::int64_t start_ns) {
  thread_local const int thread = thread_count++;
  const ZoneRecord zone{name, start_ns, TraceClockNs(), thread};
  const std::lock_guard lock(zones_mutex);
  zones.push_back(zone);
}

void SetTracing(bool on) { tracing = on; }

std::vector<ZoneRecord> TakeZones() {
  const std::lock_guard lock(zones_mutex);
  return std::exchange(zones, {});
}

}  // namespace skopos::detail
