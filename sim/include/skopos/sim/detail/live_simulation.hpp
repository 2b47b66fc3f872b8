#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "skopos/core/detail/forwarding_rig.hpp"
#include "skopos/sim/simulator.hpp"

// What it takes to join a scene with real devices, or to pass it off as them.
namespace skopos::sim {

struct BaseSheet {
  BaseDevice device;
  std::string model;
  double top_wheel_m_per_s = 0;
};

// What a scene's `rig` says, without its world being built.
struct RigSheet {
  std::optional<CameraDevice> camera;
  std::vector<BaseSheet> bases;
};

RigSheet DescribeRig(const Scene& scene);

class Simulation;

// A simulator whose clock is set from outside. It does not end by itself.
class LiveSimulation final : public detail::ForwardingRig {
 public:
  LiveSimulation(const Scene& scene, const Knowledge& knowledge, std::uint64_t seed,
                 std::optional<Time> duration);

  std::optional<Time> planned_end() const;  // Where MakeSimulator's would, unless a stage ends it.

  std::optional<Sample> Next() override;

  // The next sample that is due by `end`. Images from before `images_from` are never rendered.
  std::optional<Sample> NextUntil(Time end, Time images_from);

  // Has the first base at this pose by that time, whatever is in its way. From the first call on,
  // nothing else moves it.
  void CarryBase(Time time, const Pose& start_from_base);

 private:
  class Carrier;

  Simulation& simulation_;
  Carrier* carrier_ = nullptr;
};

}  // namespace skopos::sim
