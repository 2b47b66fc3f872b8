#pragma once

#include <atomic>
#include <cstdint>

namespace skopos {

namespace detail {
extern std::atomic<bool> tracing;
std::int64_t TraceClockNs();
void RecordZone(const char* name, std::int64_t start_ns);
}  // namespace detail

// Times its own lifetime, on any thread, for the trace of `--profile`. Zones nest. Without the
// flag a zone costs one load and one branch. The name must outlive the run, as a literal does.
class Zone {
 public:
  explicit Zone(const char* name) {
    if (detail::tracing.load(std::memory_order_relaxed)) {
      name_ = name;
      start_ns_ = detail::TraceClockNs();
    }
  }
  Zone(const Zone&) = delete;
  Zone& operator=(const Zone&) = delete;
  ~Zone() {
    if (name_ != nullptr) detail::RecordZone(name_, start_ns_);
  }

 private:
  const char* name_ = nullptr;
  std::int64_t start_ns_ = 0;
};

}  // namespace skopos

#define SKOPOS_JOIN_TOKENS(a, b) a##b
#define SKOPOS_ZONE_AT(name, line) const ::skopos::Zone SKOPOS_JOIN_TOKENS(skopos_zone_, line)(name)

// Times the rest of the enclosing block: SKOPOS_ZONE("match features");
#define SKOPOS_ZONE(name) SKOPOS_ZONE_AT(name, __LINE__)
