#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "skopos/core/knowledge.hpp"
#include "skopos/core/options.hpp"
#include "skopos/core/rig.hpp"
#include "skopos/core/time.hpp"

namespace skopos::sim {

struct SceneOptions;

// The sections of a scenario that only the simulator reads: `rig` and `world`. It is filled by
// reading options, as in `ReadOptions(Setting::Parse("rig: {camera: {}}", "here"), scene)`.
class Scene {
 public:
  Scene();
  Scene(const Scene& other);
  Scene& operator=(const Scene& other);
  ~Scene();

  void Declare(OptionSet& options);

  const SceneOptions& options() const { return *options_; }

 private:
  std::unique_ptr<SceneOptions> options_;
};

// A rig whose clock starts at 0. Without a duration it ends a second after all that is scripted; if
// nothing is, after ten seconds, or after an hour when it takes commands. Throws InputError where
// the scene and the knowledge disagree.
std::unique_ptr<Rig> MakeSimulator(const Scene& scene, const Knowledge& knowledge,
                                   std::uint64_t seed, std::optional<Time> duration);

}  // namespace skopos::sim
