#pragma once

#include <vector>

#include "parts/hybrid/kinds.hpp"
#include "parts/hybrid/track.hpp"

namespace skopos::algorithms {

// The parts and fixtures, what is believed of them, and the frame that they share.
class Roster {
 public:
  Roster(const PartTrackerOptions& tracker_options, const Knowledge& knowledge);
  Roster(const Roster&) = delete;
  Roster& operator=(const Roster&) = delete;

  int size() const { return static_cast<int>(tracks.size()); }

  // About a part that is near `centre`, or near a pose. By default it moves as it did.
  Evidence EvidenceOf(int part, const Eigen::Vector3d& centre,
                      const std::optional<Eigen::Vector3d>& velocity_m_per_s = {}) const;
  Evidence EvidenceOf(int part, const Pose& pose) const;

  bool HasMissingTwin(int part) const;  // As of the last frame.

  // Shares out the pixels anew among the parts, at their predictions, and then the fixtures.
  void ClaimPredicted();

  // The same at their present poses. Of two parts seen in one place, the one that jumped there is
  // not seen after all.
  void ClaimPresent();

  const PartTrackerOptions options;
  Sight sight;
  std::vector<PartTrack> tracks;
  std::vector<Kind> kinds;

 private:
  // The parts that have a pose, by a rank.
  std::vector<int> InOrder(const std::function<double(const PartTrack&)>& rank) const;
  void ClaimForFixtures();

  std::vector<PartModel> models_;  // Of the parts, and then of the fixtures.
  std::vector<Pose> fixture_poses_;
};

}  // namespace skopos::algorithms
