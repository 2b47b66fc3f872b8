#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "session/profiler.hpp"
#include "skopos/core/stage.hpp"
#include "skopos/runner/detail/scenario.hpp"

namespace skopos::runner {

// The stages of a run, and the wiring that carries values from the rig and between them.
class Pipeline {
 public:
  // What the stages did in one step.
  struct Outcome {
    std::vector<Value> published;
    std::vector<Command> commands;
    bool ends_run = false;
  };

  // Throws InputError for an input that nothing provides, or a stage that refuses its setup.
  // If it `waits_for_setup`, such a stage and those after it stand by instead.
  Pipeline(const std::vector<StageUse>& stages, const Setup& setup, Profiler& profiler,
           bool waits_for_setup = false);
  Pipeline(const Pipeline&) = delete;
  Pipeline& operator=(const Pipeline&) = delete;
  ~Pipeline();

  // Takes a frame or a sample. The outcome is valid until the next call.
  const Outcome& Step(const Value& input);
  const Outcome& Finish();

  // Call it when a stage's options have changed. Throws InputError, and keeps the stage as it was,
  // if it has to be made anew and refuses.
  void Retune(std::size_t stage);

  // Makes every stage anew. One that refuses stands by.
  void SetParts(const std::vector<Part>& parts);

  // Why a stage stands by; empty if none does.
  std::string Refusal() const;

  // By each stage so far.
  std::vector<Time> TimeSpent() const;

 private:
  class Slot;

  // The values of one type from one provider.
  struct Channel {
    std::vector<Value> fresh;
    std::map<std::string, Value, std::less<>> by_subject;
    const Value* last = nullptr;
  };
  using Channels = std::map<std::string, Channel, std::less<>>;  // By type.

  void Connect(const std::vector<StageUse>& stages, int taker);
  void Deliver(const Value& value, Channel& channel);
  void BeginStep();

  Channels from_rig_;
  Channels common_;  // Events, numbers and drawings: every stage provides them.
  std::vector<std::unique_ptr<Slot>> slots_;
  std::vector<Channel*> touched_;
  Profiler& profiler_;
  Time now_{};
  Outcome outcome_;
};

}  // namespace skopos::runner
