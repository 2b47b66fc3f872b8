#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "skopos/core/commands.hpp"
#include "skopos/core/rig.hpp"
#include "skopos/core/samples.hpp"
#include "skopos/core/value.hpp"

// The two kinds of thing that a Simulation runs.
namespace skopos::sim {

class World;

// Acts on the world at every step of the physics.
class Actor {
 public:
  virtual ~Actor() = default;

  virtual void BeforeStep(World& /*world*/) {}
  virtual void AfterStep(World& /*world*/) {}

  // Whether the command was for this actor. If not, the next is asked.
  virtual bool Obey(const Command& /*command*/) { return false; }

  // When all that it was told beforehand is done; absent if it would go on for ever.
  virtual std::optional<Time> script_end() const { return std::nullopt; }

  // Each adds to the truth: what has happened so far, and what holds for the whole run.
  virtual void ListEvents(std::vector<Value>& /*events*/) const {}
  virtual void ListConstants(std::vector<Value>& /*constants*/) const {}
};

// Looks at the world on a clock of its own.
class Sensor {
 public:
  virtual ~Sensor() = default;

  virtual Time next_time() const = 0;

  // Measures for next_time() and moves the clock on. The world is at that time or less than a step
  // beyond it. There need not be a sample every time.
  virtual std::optional<Sample> Measure(const World& world) = 0;

  // Moves the clock on without measuring, if this is a camera.
  virtual bool SkipImage() { return false; }

  // As Truth::Label, if this is that camera.
  virtual std::optional<Labels> Label(const World& /*world*/, std::string_view /*camera*/,
                                      Time /*time*/) const {
    return std::nullopt;
  }
};

}  // namespace skopos::sim
