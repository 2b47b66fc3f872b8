#include "parts/hybrid/roster.hpp"

#include <algorithm>

namespace skopos::algorithms {

Roster::Roster(const PartTrackerOptions& tracker_options, const Knowledge& knowledge)
    : options(tracker_options), sight(options), kinds(Kind::AllOf(knowledge.parts)) {
  for (const Part& part : knowledge.parts) models_.emplace_back(part, options);
  for (const Fixture& fixture : knowledge.assembly.fixtures) {
    models_.emplace_back(Part{.shape = fixture.shape, .symmetry = Symmetry::Kind::kNone}, options);
    fixture_poses_.push_back(fixture.camera_from_fixture);
  }
  for (std::size_t i = 0; i < knowledge.parts.size(); ++i) {
    tracks.emplace_back(knowledge.parts[i], models_[i], options);
  }
}

Evidence Roster::EvidenceOf(int part, const Eigen::Vector3d& centre,
                            const std::optional<Eigen::Vector3d>& velocity_m_per_s) const {
  const PartTrack& track = tracks[part];
  return {sight,
          track.model(),
          &track.colours(),
          part,
          options.stride_px,
          centre,
          velocity_m_per_s.value_or(track.velocity_m_per_s())};
}

Evidence Roster::EvidenceOf(int part, const Pose& pose) const {
  return EvidenceOf(part, tracks[part].model().Centre(pose));
}

bool Roster::HasMissingTwin(int part) const {
  const auto is_missing = [&](int other) {
    return other != part && tracks[other].state() != PartStatus::State::kTracked;
  };
  return std::ranges::any_of(kinds, [&](const Kind& kind) {
    return std::ranges::count(kind.parts(), part) > 0 &&
           std::ranges::any_of(kind.parts(), is_missing);
  });
}

std::vector<int> Roster::InOrder(const std::function<double(const PartTrack&)>& rank) const {
  std::vector<std::pair<double, int>> ranks;
  for (int part = 0; part < size(); ++part) {
    if (tracks[part].pose()) ranks.emplace_back(rank(tracks[part]), part);
  }
  std::ranges::sort(ranks);
  std::vector<int> parts(ranks.size());
  std::ranges::transform(ranks, parts.begin(), &std::pair<double, int>::second);
  return parts;
}

void Roster::ClaimPredicted() {
  sight.Disown();
  const auto rank = [](const PartTrack& track) { return -track.last_agreement().supporting; };
  for (const int part : InOrder(rank)) {
    const Pose& pose = tracks[part].prior().pose;
    EvidenceOf(part, pose).Claim(pose, sight);
  }
  ClaimForFixtures();
}

void Roster::ClaimPresent() {
  constexpr double kMostTaken = 0.5;
  constexpr double kLast = 1e6;
  sight.Disown();
  const auto rank = [](const PartTrack& track) {
    if (!track.sighting()) return kLast;
    if (!track.last_pose() || track.state() == PartStatus::State::kLost) return kLast / 2;
    return track.model().Distance(track.prior().pose, *track.pose());
  };
  for (const int part : InOrder(rank)) {
    PartTrack& track = tracks[part];
    if (!track.sighting()) continue;
    const Pose pose = *track.pose();
    if (EvidenceOf(part, pose).Claim(pose, sight) > kMostTaken) track.Unsee();
  }
  ClaimForFixtures();
}

void Roster::ClaimForFixtures() {
  for (std::size_t i = 0; i < fixture_poses_.size(); ++i) {
    const int owner = size() + static_cast<int>(i);
    const Pose& pose = fixture_poses_[i];
    Evidence(sight, models_[owner], nullptr, owner, options.stride_px, models_[owner].Centre(pose))
        .Claim(pose, sight);
  }
}

}  // namespace skopos::algorithms
