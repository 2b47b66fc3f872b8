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

void AddZone(const char* name, std::int64_t start_ns, std::int64_t end_ns) {
  thread_local const int thread = thread_count++;
  const std::lock_guard lock(zones_mutex);
  zones.push_back({name, start_ns, end_ns, thread});
}

void RecordZone(const char* name, std::int64_t start_ns) {
  AddZone(name, start_ns, TraceClockNs());
}

void SetTracing(bool on) { tracing = on; }

std::vector<ZoneRecord> TakeZones() {
  const std::lock_guard lock(zones_mutex);
  return std::exchange(zones, {});
}

}  // namespace skopos::detail
