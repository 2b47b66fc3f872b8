#include "skopos/runner/detail/snapshot.hpp"

#include <ranges>

namespace skopos::runner {

std::string Snapshot::Caption() const {
  if (screen) return screen->message;
  constexpr double kLastsS = 8;
  for (const LogEntry& entry : std::views::reverse(log)) {
    if (entry.time_s + kLastsS < ToSeconds(elapsed)) break;
    if (!entry.message.empty() && entry.kind != "warning") return entry.message;
  }
  return "";
}

}  // namespace skopos::runner
