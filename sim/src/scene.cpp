#include "scene.hpp"

#include "skopos/sim/simulator.hpp"

namespace skopos::sim {

void RigOptions::Declare(OptionSet& options) {
  options.Add("camera", camera, "An RGB-D camera; without one nothing is rendered");
  options.AddNamed("bases", bases, "Differential drives with their sensors");
}

void WorldOptions::Declare(OptionSet& options) {
  props.Declare(options);
  options.Add("room", room, "What stands on the floor besides the map's walls and landmarks");
  options.Add("floor", floor, "What the floor does to wheels");
  options.AddNamed("robots", robots, "How each base differs from its data sheet; what befalls it");
  options.Add("camera", camera, "Where the colour camera is; by default 0.85 m from the origin");
  options.Add("light", light, "One distant lamp, and light from all around");
  script.Declare(options);
  options.Add("physics", physics, "How finely Bullet works");
}

Scene::Scene() : options_(std::make_unique<SceneOptions>()) {}
Scene::Scene(const Scene& other) : options_(std::make_unique<SceneOptions>(*other.options_)) {}
Scene::~Scene() = default;

Scene& Scene::operator=(const Scene& other) {
  if (this != &other) *options_ = *other.options_;
  return *this;
}

void Scene::Declare(OptionSet& options) {
  options.Add("rig", options_->rig, "The simulated devices");
  options.Add("world", options_->world, "Bodies, light and actors; only the simulator reads this");
  options.Check([this](const Setting& given) { options_->given = given; });
}

}  // namespace skopos::sim
