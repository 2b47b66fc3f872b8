#include "parts/hybrid/kinds.hpp"

#include <algorithm>
#include <limits>

#include "colour/hsv.hpp"

namespace skopos::algorithms {
namespace {

constexpr std::chrono::milliseconds kWaitForAll(500);

bool LookAlike(const Part& a, const Part& b) {
  return HaveOneColour(a, b) && a.shape.mesh->vertices == b.shape.mesh->vertices &&
         a.shape.mesh->triangles == b.shape.mesh->triangles;
}

double Rightness(const PartTrack& track) {
  if (!track.pose()) return std::numeric_limits<double>::max();
  return track.model().Centre(*track.pose()).hnormalized().x();
}

}  // namespace

std::vector<Kind> Kind::AllOf(const std::vector<Part>& parts) {
  std::vector<Kind> kinds;
  for (int part = 0; part < std::ssize(parts); ++part) {
    const auto known = std::ranges::find_if(
        kinds, [&](const Kind& kind) { return LookAlike(parts[kind.parts_[0]], parts[part]); });
    Kind& kind = known != kinds.end() ? *known : kinds.emplace_back();
    kind.parts_.push_back(part);
    if (!parts[part].initial_pose) kind.unnamed_.push_back(part);
  }
  return kinds;
}

void Kind::Name(Time now, std::vector<PartTrack>& tracks) {
  const auto is_found = [&](int part) { return tracks[part].pose().has_value(); };
  if (std::ranges::none_of(unnamed_, is_found)) return;
  first_found_ = first_found_.value_or(now);
  if (!std::ranges::all_of(unnamed_, is_found) && now - *first_found_ < kWaitForAll) return;
  std::vector<PartTrack> sorted;
  sorted.reserve(unnamed_.size());
  for (const int part : unnamed_) sorted.push_back(tracks[part]);
  std::ranges::stable_sort(sorted, {}, &Rightness);
  for (std::size_t i = 0; i < sorted.size(); ++i) tracks[unnamed_[i]] = sorted[i];
  unnamed_.clear();
}

}  // namespace skopos::algorithms
