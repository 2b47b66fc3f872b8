#include "skopos/runner/detail/snapshot.hpp"

namespace skopos::runner {

std::string Snapshot::Caption() const {
  if (screen) return screen->message;
  constexpr double kLastsS = 8;
  for (auto entry = log.rbegin(); entry != log.rend(); ++entry) {
    if (entry->time_s + kLastsS < ToSeconds(elapsed)) break;
    if (!entry->message.empty() && entry->kind != "warning") return entry->message;
  }
  return "";
}

}  // namespace skopos::runner
