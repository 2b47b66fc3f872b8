#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "actor.hpp"
#include "skopos/core/rig.hpp"
#include "world/world.hpp"

namespace skopos::sim {

// A world with its actors and sensors, as a Rig. It steps the world only as far as the next sample
// needs, so a command takes effect within a step of the sample that prompted it.
class Simulation final : public Rig, public Truth {
 public:
  // The true value of something, at a time that the world remembers.
  using Witness = std::function<Value(const World&, Time)>;

  Simulation(const PhysicsOptions& physics, std::optional<Time> duration);

  World& world() { return world_; }

  // Actors act, and samples of one instant come, in the order in which they were added.
  void Add(std::unique_ptr<Actor> actor) { actors_.push_back(std::move(actor)); }
  void Add(std::unique_ptr<Sensor> sensor) { sensors_.push_back(std::move(sensor)); }
  void Add(CameraDevice camera) { devices_.cameras.push_back(std::move(camera)); }
  void Add(BaseDevice base) { devices_.bases.push_back(std::move(base)); }
  void AddWitness(Witness witness) { witnesses_.push_back(std::move(witness)); }

  void AdvanceTo(Time time);

  // The next sample that is due by `end`. Images from before `images_from` are never rendered.
  std::optional<Sample> NextUntil(Time end, Time images_from);

  std::optional<Time> PlannedEnd() const;  // Absent if it is for a stage to end the run.

  const Devices& devices() const override { return devices_; }
  std::optional<Sample> Next() override;
  void Send(const Command& command) override;
  const Truth* truth() const override { return this; }
  std::optional<double> progress() const override;
  std::map<std::string, std::string> notes() const override;

  std::vector<Value> At(Time time) const override;
  std::optional<std::vector<Value>> Events() const override;
  std::vector<Value> Constants() const override;
  std::optional<Labels> Label(std::string_view camera, Time time) const override;

 private:
  World world_;  // Outlives the actors, which may have put things into its physics.
  std::vector<std::unique_ptr<Actor>> actors_;
  std::vector<std::unique_ptr<Sensor>> sensors_;
  std::vector<Witness> witnesses_;
  Devices devices_;
  std::optional<Time> duration_;
};

}  // namespace skopos::sim
