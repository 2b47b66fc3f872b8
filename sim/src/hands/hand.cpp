#include "hands/hand.hpp"

#include "hands/figure.hpp"
#include "hands/grasp.hpp"

namespace skopos::sim {

// A held-out hand drifts slowly, and shakes a little at 8 to 12 Hz (Elble and Koller 1990).
Hand::Hand(const HandOptions& options, const Random& random, World& world)
    : aim(Relaxed(options, options.Rest())),
      options_(options),
      drift_(random.Stream("drift"), 0.3, 1.5),
      shake_(random.Stream("shake"), 8, 12),
      wobble_(random.Stream("wobble"), 0.3, 2) {
  const std::vector<Pose> poses = BonePoses(Time(0));
  for (Body& bone : MakeFigure(options)) {
    bones_.push_back(world.Add(std::move(bone), poses[bones_.size()]));
  }
}

Pose Hand::Tremor(Time time) const {
  constexpr double kLeverM = 0.15;  // From the fingertips to what the hand wobbles about.
  const double seconds = ToSeconds(time);
  Pose tremor =
      MakePose(options_.tremor_m * (0.98 * drift_.At(seconds) + 0.2 * shake_.At(seconds)));
  tremor.linear() = RotationFromVector(options_.tremor_m / kLeverM * wobble_.At(seconds));
  return tremor;
}

std::vector<Pose> Hand::BonePoses(Time time) const {
  return PoseFigure(options_, PoseAt(time), opening_m);
}

}  // namespace skopos::sim
