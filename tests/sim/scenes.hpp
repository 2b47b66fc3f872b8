#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "skopos/core/estimates.hpp"
#include "skopos/sim/simulator.hpp"

namespace skopos::test {

// The sections of a scenario that the simulator needs.
struct Described {
  Knowledge knowledge;
  sim::Scene scene;

  void Declare(OptionSet& options) {
    knowledge.Declare(options);
    scene.Declare(options);
  }
};

inline std::unique_ptr<Rig> Simulate(const Setting& scenario, std::uint64_t seed = 1,
                                     std::optional<Time> duration = std::nullopt) {
  Described described;
  ReadOptions(scenario, described);
  return sim::MakeSimulator(described.scene, described.knowledge, seed, duration);
}

inline std::unique_ptr<Rig> Simulate(std::string_view yaml, std::uint64_t seed = 1) {
  return Simulate(Setting::Parse(yaml, "scene.yaml"), seed);
}

// The image of the next sample of that kind.
template <class Kind>
auto NextImage(Rig& rig) {
  while (true) {
    const Sample sample = rig.Next().value();
    if (const Kind* wanted = std::get_if<Kind>(&sample.data)) return *wanted->image;
  }
}

// The true value of that kind about a subject.
template <class Kind>
Kind TrueValue(const Rig& rig, Time time, const std::string& subject) {
  for (const Value& value : rig.truth()->At(time)) {
    if (value.As<Kind>() != nullptr && value.subject() == subject) return *value.As<Kind>();
  }
  throw std::runtime_error("the truth does not know " + subject);
}

inline Pose WorldFromPart(const Rig& rig, Time time, const std::string& part) {
  return TrueValue<CameraPose>(rig, time, "camera").world_from_camera *
         TrueValue<PartPose>(rig, time, part).camera_from_part;
}

}  // namespace skopos::test
