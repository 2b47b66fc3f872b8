#include "parts/published/published_tracker.hpp"

#include <cmath>

namespace skopos::algorithms {

PublishedTracker::PublishedTracker(const PartTrackerOptions& options, const Knowledge& knowledge)
    : options_(options),
      knowledge_(knowledge),
      scorer_(options, knowledge),
      filter_(options, scorer_),
      estimate_(knowledge.parts.size()) {}

void PublishedTracker::Start(int part, const Pose& pose) {
  filter_.Place(part, pose);
  estimate_[part] = {.pose = pose};
}

void PublishedTracker::Track(const Frame& frame, const Frame& pinhole, const PartCues& cues,
                             Random random) {
  std::vector<BlobInput> inputs(estimate_.size());
  for (int part = 0; options_.uses_colour && part < std::ssize(inputs); ++part) {
    if (!Has(part)) continue;
    inputs[part] = InputFromBlob(frame, cues, part, scorer_.models()[part], *estimate_[part].pose);
  }
  scorer_.Observe(pinhole, cues);
  filter_.Update(ToSeconds(frame.time - time_.value_or(frame.time)), inputs, Links(cues), random);
  estimate_ = filter_.Mean();
  filter_.CorrectOcclusion();
  time_ = frame.time;
}

std::vector<PartEstimate> PublishedTracker::Estimates() const {
  std::vector<PartEstimate> estimates(estimate_.size());
  for (int part = 0; part < std::ssize(estimates); ++part) {
    if (Has(part)) estimates[part] = {PartPose{*estimate_[part].pose}, PartStatus()};
  }
  return estimates;
}

std::vector<Link> PublishedTracker::Links(const PartCues& cues) const {
  std::vector<Link> links;
  if (!options_.uses_joints) return links;
  for (const JointState& joint : cues.joints) {
    const int first = knowledge_.FindPart(joint.parts[0]);
    const int second = knowledge_.FindPart(joint.parts[1]);
    if (first < 0 || second < 0 || !Has(first) || !Has(second)) continue;
    const double particles =
        joint.connected ? options_.particles : joint.score * options_.filter.joining_particles;
    links.push_back(
        {first, second, joint.first_from_second, static_cast<int>(std::lround(particles))});
  }
  return links;
}

}  // namespace skopos::algorithms
