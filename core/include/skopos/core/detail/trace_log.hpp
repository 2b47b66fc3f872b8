#pragma once

#include <cstdint>
#include <vector>

// The collecting side of trace.hpp.
namespace skopos::detail {

struct ZoneRecord {
  const char* name;
  std::int64_t start_ns;
  std::int64_t end_ns;
  int thread;  // Numbered from 0 in the order in which threads first end a zone.
};

void SetTracing(bool on);

// A zone that another process timed on the same clock, while this thread waited for it.
void AddZone(const char* name, std::int64_t start_ns, std::int64_t end_ns);

// The zones that have ended since the last call.
std::vector<ZoneRecord> TakeZones();

}  // namespace skopos::detail
