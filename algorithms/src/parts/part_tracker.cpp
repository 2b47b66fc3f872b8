#include "skopos/algorithms/parts/part_tracker.hpp"

#include <cmath>
#include <stdexcept>

#include "parts/particle_filter.hpp"
#include "parts/pose_search.hpp"
#include "parts/scene_scorer.hpp"

namespace skopos::algorithms {
namespace {

constexpr int kFramesBetweenSearches = 4;

// Good enough not to look for a better pose.
bool IsSound(const Agreement& agreement) {
  return agreement.supporting > 0.5 && agreement.contradicted < 0.2;
}

// Good enough to take up a pose that a search has found.
bool IsPlausible(const Agreement& agreement) {
  return agreement.supporting > 0.25 && agreement.contradicted < 0.2;
}

// Good enough to go on reporting a pose.
bool IsTenable(const Agreement& agreement) {
  return agreement.supporting > 0.05 && agreement.contradicted < 0.5;
}

bool IsHidden(const Agreement& agreement) {
  return agreement.supporting <= 0.05 && agreement.contradicted < 0.1;
}

}  // namespace

class PartTracker::State {
 public:
  State(const PartTrackerOptions& options, const Knowledge& knowledge, Random random)
      : options_(options),
        random_(random),
        scorer_(options, knowledge),
        filter_(options, scorer_),
        knowledge_(knowledge),
        estimate_(knowledge.parts.size()) {
    for (const Part& part : knowledge.parts) tracks_.push_back({.last_pose = part.initial_pose});
  }

  std::vector<std::optional<Pose>> Track(const Frame& frame, const PartCues& cues) {
    const Random random = random_.At(frames_);
    scorer_.Observe(frame, cues);
    if (frames_ == 0) {
      StartFromGuesses(frame.time);
    } else {
      filter_.Update(ToSeconds(frame.time - time_), Inputs(frame, cues), Links(cues), random);
      estimate_ = filter_.Mean();
    }
    if (frames_ % kFramesBetweenSearches == 0)
      SearchForDoubtful(frame, cues, random.Stream("search"));
    DropUntenable(frame.time, cues);
    filter_.CorrectOcclusion();
    time_ = frame.time;
    ++frames_;

    std::vector<std::optional<Pose>> poses(estimate_.size());
    std::ranges::transform(estimate_, poses.begin(), &Placement::pose);
    return poses;
  }

 private:
  struct PartTrack {
    std::optional<Pose> last_pose;  // The last that was tenable, or the user's guess.
    Time last_tenable{};
    bool is_hidden = false;
  };

  int PartCount() const { return static_cast<int>(tracks_.size()); }

  void Place(int part, const std::optional<Pose>& pose) {
    filter_.Place(part, pose);
    estimate_[part] = {.pose = pose};
  }

  void StartFromGuesses(Time now) {
    for (int part = 0; part < PartCount(); ++part) {
      tracks_[part].last_tenable = now;
      if (!tracks_[part].last_pose) continue;
      const std::array guess = {*tracks_[part].last_pose};
      Place(part, SearchFrom(scorer_, part, guess, estimate_)[part].pose);
    }
  }

  static std::optional<Eigen::Vector3d> BlobPoint(const Frame& frame, const PartCues& cues,
                                                  int part) {
    const bool has_blob = part < std::ssize(cues.blobs) && cues.blobs[part];
    return has_blob ? SurfacePoint(*cues.blobs[part], frame) : std::nullopt;
  }

  std::vector<PartInput> Inputs(const Frame& frame, const PartCues& cues) const {
    std::vector<PartInput> inputs(PartCount());
    for (int part = 0; part < PartCount(); ++part) {
      inputs[part].is_hidden = tracks_[part].is_hidden;
      const std::optional<Eigen::Vector3d> point = BlobPoint(frame, cues, part);
      if (!point || !estimate_[part].pose) continue;
      const double behind_m = scorer_.CentreBehindSurface(part, *estimate_[part].pose);
      inputs[part].centre = *point * (1 + behind_m / point->z());
      inputs[part].confidence = cues.blobs[part]->confidence;
    }
    return inputs;
  }

  std::vector<Link> Links(const PartCues& cues) const {
    std::vector<Link> links;
    for (const JointState& joint : cues.joints) {
      const int first = knowledge_.FindPart(joint.parts[0]);
      const int second = knowledge_.FindPart(joint.parts[1]);
      if (first < 0 || second < 0 || !estimate_[first].pose || !estimate_[second].pose) continue;
      const bool either_is_hidden = tracks_[first].is_hidden || tracks_[second].is_hidden;
      const double particles =
          joint.connected ? (either_is_hidden ? 1 : options_.joined_share) * options_.particles
                          : joint.score * options_.joining_particles;
      links.push_back(
          {first, second, joint.first_from_second, static_cast<int>(std::lround(particles))});
    }
    return links;
  }

  void SearchForDoubtful(const Frame& frame, const PartCues& cues, Random random) {
    const std::vector<Agreement> agreements = scorer_.Inspect(estimate_);
    for (int part = 0; part < PartCount(); ++part) {
      if (IsSound(agreements[part])) continue;
      const std::optional<Pose>& last_pose = tracks_[part].last_pose;
      std::vector<Pose> guesses;
      if (const auto point = BlobPoint(frame, cues, part)) {
        guesses = PosesBehind(scorer_, part, *point, random.At(part));
      }
      if (last_pose && !estimate_[part].pose) guesses.push_back(*last_pose);
      if (guesses.empty()) continue;

      Scene found = SearchFrom(scorer_, part, guesses, estimate_);
      Scene present = estimate_;
      present[part] = {.pose = present[part].pose};  // With no occlusion map, like its rival.
      if (!IsPlausible(scorer_.Inspect(found)[part]) ||
          scorer_.Score(found) <= scorer_.Score(present)) {
        continue;
      }
      const Pose& pose = *found[part].pose;
      Place(part, last_pose ? scorer_.models()[part].symmetry().Nearest(pose, *last_pose) : pose);
    }
  }

  bool IsJoinedToTenable(int part, const PartCues& cues,
                         const std::vector<Agreement>& agreements) const {
    for (const JointState& joint : cues.joints) {
      const int first = knowledge_.FindPart(joint.parts[0]);
      const int second = knowledge_.FindPart(joint.parts[1]);
      if (!joint.connected || first < 0 || second < 0) continue;
      if (first == part && IsTenable(agreements[second])) return true;
      if (second == part && IsTenable(agreements[first])) return true;
    }
    return false;
  }

  void DropUntenable(Time now, const PartCues& cues) {
    const std::vector<Agreement> agreements = scorer_.Inspect(estimate_);
    for (int part = 0; part < PartCount(); ++part) {
      PartTrack& track = tracks_[part];
      track.is_hidden = IsHidden(agreements[part]);
      if (!estimate_[part].pose) continue;
      if (IsTenable(agreements[part]) ||
          (track.is_hidden && IsJoinedToTenable(part, cues, agreements))) {
        track.last_pose = estimate_[part].pose;
        track.last_tenable = now;
      } else if (ToSeconds(now - track.last_tenable) > options_.patience_s) {
        Place(part, std::nullopt);
      }
    }
  }

  PartTrackerOptions options_;
  Random random_;
  SceneScorer scorer_;
  ParticleFilter filter_;
  Knowledge knowledge_;
  std::vector<PartTrack> tracks_;
  Scene estimate_;
  Time time_{};
  int frames_ = 0;
};

PartTracker::PartTracker(const PartTrackerOptions& options, const Knowledge& knowledge,
                         Random random)
    : state_(std::make_unique<State>(options, knowledge, random)) {}
PartTracker::PartTracker(PartTracker&&) noexcept = default;
PartTracker& PartTracker::operator=(PartTracker&&) noexcept = default;
PartTracker::~PartTracker() = default;

std::vector<std::optional<Pose>> PartTracker::Track(const Frame& frame, const PartCues& cues) {
  if (!frame.depth || !frame.intrinsics || frame.depth->width() != frame.intrinsics->width ||
      frame.depth->height() != frame.intrinsics->height) {
    throw std::invalid_argument("the part tracker needs depth, and intrinsics of the same size");
  }
  return state_->Track(frame, cues);
}

}  // namespace skopos::algorithms
