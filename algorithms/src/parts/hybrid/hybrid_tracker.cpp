#include "parts/hybrid/hybrid_tracker.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>

#include "parts/hybrid/follower.hpp"
#include "parts/hybrid/search.hpp"

namespace skopos::algorithms {
namespace {

// Whether a part would intersect another that was seen a frame ago, and that is not meant to fit
// it: simplified shapes overlap at a joint.
bool Intersects(const Roster& roster, const Knowledge& knowledge, const PartCues& cues, int part,
                const Pose& pose) {
  for (int other = 0; other < roster.size(); ++other) {
    const PartTrack& track = roster.tracks[other];
    if (other == part || track.state() != PartStatus::State::kTracked ||
        !roster.tracks[part].model().solid().Intersects(track.model().solid(),
                                                        pose.inverse() * track.prior().pose)) {
      continue;
    }
    const std::array names = {knowledge.parts[part].name, knowledge.parts[other].name};
    const auto fits = [&](const JointState& joint) {
      return joint.score > 0 && std::ranges::is_permutation(joint.parts, names);
    };
    if (std::ranges::none_of(cues.joints, fits)) return true;
  }
  return false;
}

// Where the colour image shows a part depends on its velocity, which is known only once it has been
// found. After a sudden change of speed, this looks again.
std::optional<Sighting> FollowAtOwnSpeed(const Roster& roster, int part, const BlobInput& blob,
                                         const Company& company, Random random) {
  constexpr float kNoticeablePx = 2;
  const PartTrack& track = roster.tracks[part];
  const PartModel& model = track.model();
  const Eigen::Vector3d centre = model.Centre(track.prior().pose);
  const Evidence expected = roster.EvidenceOf(part, centre);
  auto first = Follow(expected, roster.options, track, blob, company, random);
  if (!first || track.state() != PartStatus::State::kTracked) return first;

  const Eigen::Vector3d shift_m = model.StepBetween(*track.last_pose(), first->fit.pose).head<3>();
  const Evidence actual = roster.EvidenceOf(part, centre, shift_m / track.elapsed_s());
  if ((actual.colour_shift_px() - expected.colour_shift_px()).norm() < kNoticeablePx) return first;
  const auto second = Follow(actual, roster.options, track, blob, company, random.At(0));
  return second && second->score > first->score ? second : first;
}

}  // namespace

HybridTracker::HybridTracker(const PartTrackerOptions& options, const Knowledge& knowledge)
    : knowledge_(knowledge), roster_(options, knowledge) {}

std::vector<PartEstimate> HybridTracker::Track(const Frame& frame, const Frame& pinhole,
                                               const PartCues& cues, Random random) {
  roster_.sight.Take(pinhole, cues.table);
  for (PartTrack& track : roster_.tracks) track.Predict(frame.time);
  roster_.ClaimPredicted();
  FollowAll(frame, cues, random.Stream("follow"));
  roster_.ClaimPresent();
  SearchForMissing(roster_, frames_++, random.Stream("search"));

  std::vector<Tie> ties;
  for (const JointState& joint : cues.joints) {
    if (const std::optional<Tie> tie = TieOf(joint)) ties.push_back(*tie);
  }
  HoldTogether(ties);
  tbb::parallel_for(0, roster_.size(), [&](int part) { Conclude(part); });
  return Report();
}

void HybridTracker::FollowAll(const Frame& frame, const PartCues& cues, Random random) {
  std::vector<std::optional<Sighting>> sightings(roster_.size());
  tbb::parallel_for(0, roster_.size(), [&](int part) {
    const PartTrack& track = roster_.tracks[part];
    if (!track.pose()) return;
    const Pose& predicted = track.prior().pose;
    const BlobInput blob = roster_.options.uses_colour
                               ? InputFromBlob(frame, cues, part, track.model(), predicted)
                               : BlobInput();
    const Company company{
        [&](const Pose& pose) { return Intersects(roster_, knowledge_, cues, part, pose); },
        roster_.HasMissingTwin(part)};
    sightings[part] = FollowAtOwnSpeed(roster_, part, blob, company, random.At(part));
  });
  for (int part = 0; part < roster_.size(); ++part) {
    if (sightings[part]) roster_.tracks[part].See(*sightings[part]);
  }
}

std::optional<Tie> HybridTracker::TieOf(const JointState& joint) const {
  if (!joint.connected || !roster_.options.uses_joints) return std::nullopt;
  const std::array parts = {knowledge_.FindPart(joint.parts[0]),
                            knowledge_.FindPart(joint.parts[1])};
  // The joint was stated for the poses of the last frame.
  const auto is_lost = [&](int part) {
    return part >= 0 && roster_.tracks[part].state() == PartStatus::State::kLost;
  };
  if (parts[0] == parts[1] || std::ranges::any_of(parts, is_lost)) return std::nullopt;
  if (parts[0] >= 0 && parts[1] >= 0) return Tie{parts[0], parts[1], joint.first_from_second};

  const bool is_first = parts[0] < 0;
  const std::vector<Fixture>& fixtures = knowledge_.assembly.fixtures;
  const auto fixture = std::ranges::find(fixtures, joint.parts[is_first ? 0 : 1], &Fixture::name);
  if (fixture == fixtures.end()) return std::nullopt;
  return Tie{Tie::kCamera, parts[is_first ? 1 : 0],
             fixture->camera_from_fixture *
                 (is_first ? joint.first_from_second : joint.first_from_second.inverse())};
}

void HybridTracker::HoldTogether(const std::vector<Tie>& ties) {
  if (ties.empty()) return;
  std::vector<Member> members;
  members.reserve(roster_.tracks.size());
  for (const PartTrack& track : roster_.tracks) {
    members.push_back({&track.model(), track.pose().value_or(Pose::Identity()),
                       track.sighting() ? track.sighting()->fit.information : Matrix6d::Zero()});
  }
  const std::vector<std::optional<Pose>> poses = JoinMembers(members, ties);
  for (int part = 0; part < roster_.size(); ++part) {
    if (poses[part]) roster_.tracks[part].Carry(*poses[part]);
  }
}

void HybridTracker::Conclude(int part) {
  PartTrack& track = roster_.tracks[part];
  if (!track.pose()) return;
  const Evidence evidence = roster_.EvidenceOf(part, *track.pose());
  const std::optional<Sighting>& sighting = track.sighting();
  // One frame's find may be wrong, and must not spoil what has been learnt.
  const bool is_settled = track.state() == PartStatus::State::kTracked || !track.was_ever_seen();
  if (sighting && is_settled && sighting->agreement.matching > 0.5 &&
      sighting->agreement.contradicted < 0.15) {
    evidence.Teach(*track.pose(), track.colours());
  }
  track.Conclude(sighting ? Agreement() : evidence.Inspect(*track.pose()));
}

std::vector<PartEstimate> HybridTracker::Report() {
  for (Kind& kind : roster_.kinds) kind.Name(roster_.sight.time(), roster_.tracks);
  std::vector<PartEstimate> estimates(roster_.tracks.size());
  std::ranges::transform(roster_.tracks, estimates.begin(), &PartTrack::Estimate);
  for (const Kind& kind : roster_.kinds) {
    for (const int part : kind.unnamed()) estimates[part] = {};
  }
  return estimates;
}

}  // namespace skopos::algorithms
