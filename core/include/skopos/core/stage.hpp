#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "skopos/core/commands.hpp"
#include "skopos/core/devices.hpp"
#include "skopos/core/knowledge.hpp"
#include "skopos/core/random.hpp"
#include "skopos/core/time.hpp"
#include "skopos/core/value.hpp"

namespace skopos {

// All that a stage is told before a run. It outlives the stage.
struct Setup {
  Devices devices;
  Knowledge knowledge;
  Random random{0, {}};  // This stage's own, from the run's seed.
};

// A stage's view of the run during one step. A step handles one frame, or one other sample.
// Using a type that the stage did not declare is an error.
class Context {
 public:
  virtual ~Context() = default;

  // The time of this step's frame or sample.
  virtual Time now() const = 0;

  // The values of a type that are new in this step.
  template <ValueType T>
  std::vector<Stamped<T>> Fresh() const {
    const std::span<const Value> values = FreshValues(T::kTypeName);
    return {values.begin(), values.end()};
  }

  // The most recent value of a type, however old, about one subject or, by default, about any.
  template <ValueType T>
  std::optional<Stamped<T>> Latest(std::string_view subject = {}) const {
    const Value* value = LatestValue(T::kTypeName, subject);
    return value ? std::optional<Stamped<T>>(*value) : std::nullopt;
  }

  // The same for an input that is sure to be there, such as the one that a stage is called for.
  template <ValueType T>
  const T& Get(std::string_view subject = {}) const {
    return *RequiredValue(T::kTypeName, subject).template As<T>();
  }

  // Hands a value to later stages and, if it is an estimate, to the scores.
  template <ValueType T>
  void Publish(T value, std::string subject = {}, std::optional<Time> time = std::nullopt) {
    PublishValue(Value(std::move(value), time.value_or(now()), std::move(subject), name()));
  }

  virtual void Send(const Command& command) = 0;

  // Ends the run after this step, as when a route has been driven. A recording plays on.
  virtual void EndRun() = 0;

  // The stage's name in the pipeline, and the untyped forms of the functions above.
  virtual const std::string& name() const = 0;
  virtual std::span<const Value> FreshValues(std::string_view type) const = 0;
  virtual const Value* LatestValue(std::string_view type, std::string_view subject) const = 0;
  virtual std::vector<Value> LatestValues(std::string_view type) const = 0;  // One a subject.
  virtual void PublishValue(Value value) = 0;

 private:
  const Value& RequiredValue(std::string_view type, std::string_view subject) const;
};

// Adapts an algorithm to the pipeline. See registry.hpp for how a stage is declared.
class Stage {
 public:
  virtual ~Stage() = default;

  // Called, in the pipeline's order, in each step that brings a new value of one of its inputs.
  virtual void Step(Context& context) = 0;

  // Called between steps when the user has changed one of its options, as in the viewer. The struct
  // that its constructor was given holds the new values. A stage that has taken them up, or that
  // reads that struct as it goes, returns true; any other is made anew.
  virtual bool Retune() { return false; }

  // Called once after the last step, also when the user interrupts the run.
  virtual void Finish(Context& /*context*/) {}
};

}  // namespace skopos
