#include "scoring/sight_lines.hpp"

#include <algorithm>

namespace skopos::runner {
namespace {

constexpr double kInView = 0.5;
constexpr double kOutOfView = 0.1;
constexpr double kLeastMoveM = 0.02;
constexpr std::chrono::milliseconds kLeastAbsence(500);

bool HasMoved(const Track& truth, Time from, Time to) {
  return (truth.path.Clamped(from).translation() - truth.path.Clamped(to).translation()).norm() >=
         kLeastMoveM;
}

}  // namespace

bool IsVisible(const Track& truth, Time time) {
  const auto after = truth.statuses.upper_bound(time);
  if (after == truth.statuses.begin() || std::prev(after)->second.confidence < kInView)
    return false;
  return after == truth.statuses.end() || after->second.confidence >= kInView;
}

std::vector<Reappearance> FindReappearances(const Track& truth) {
  const auto is_out = [](const auto& status) { return status.second.confidence < kOutOfView; };
  const auto is_in = [](const auto& status) { return status.second.confidence >= kInView; };
  const auto end = truth.statuses.end();
  std::vector<Reappearance> reappearances;
  for (auto out = std::ranges::find_if(truth.statuses, is_out); out != end;) {
    const auto back = std::find_if(out, end, is_in);
    if (back == end) break;
    const auto next_out = std::find_if(back, end, is_out);
    if (back->first - out->first >= kLeastAbsence && HasMoved(truth, out->first, back->first)) {
      reappearances.push_back({std::prev(back)->first, std::prev(next_out)->first});
    }
    out = next_out;
  }
  return reappearances;
}

}  // namespace skopos::runner
