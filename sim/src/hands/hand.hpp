#pragma once

#include <optional>
#include <vector>

#include "hands/script.hpp"
#include "world/sway.hpp"
#include "world/world.hpp"

namespace skopos::sim {

// One hand in the world: where it means to be, how it trembles about that, and what it holds.
class Hand {
 public:
  struct Hold {
    BodyId body;
    Pose hand_from_body;
  };

  static constexpr double kRelaxedOpeningM = 0.045;

  Hand(const HandOptions& options, const Random& random, World& world);

  const HandOptions& options() const { return options_; }

  Pose PoseAt(Time time) const { return aim * Tremor(time); }

  // The aim that, with the tremor of that instant, gives exactly this pose.
  Pose AimFor(const Pose& world_from_hand, Time time) const {
    return world_from_hand * Tremor(time).inverse();
  }

  // Calls `put(bone, world_from_bone)` for every bone.
  template <class Put>
  void Show(Time time, const Put& put) const {
    const std::vector<Pose> poses = BonePoses(time);
    for (std::size_t i = 0; i < bones_.size(); ++i) put(bones_[i], poses[i]);
  }

  Pose aim;
  double opening_m = kRelaxedOpeningM;
  std::optional<Hold> hold;
  int last_step = -1;  // Of two hands on one thing, the one that began to move it last leads.

 private:
  Pose Tremor(Time time) const;
  std::vector<Pose> BonePoses(Time time) const;

  HandOptions options_;
  Sway drift_;
  Sway shake_;
  Sway wobble_;
  std::vector<BodyId> bones_;
};

}  // namespace skopos::sim
