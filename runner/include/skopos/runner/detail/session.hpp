#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "skopos/core/estimates.hpp"
#include "skopos/core/rig.hpp"
#include "skopos/core/value.hpp"
#include "skopos/runner/detail/run_record.hpp"
#include "skopos/runner/detail/scenario.hpp"

namespace skopos::runner {

struct SessionOptions {
  std::optional<std::filesystem::path> out;  // By default the next free runs/SCENARIO-N.
  int threads = 0;                           // 0 for every core.
  bool profile = false;
  bool report = true;
  std::string command;  // As the user typed it, for the record.
  std::function<void(const Stamped<Event>&)> on_event;
  std::function<void(std::string_view)> on_warning;
};

// The simulator, or the recording that the scenario names.
std::unique_ptr<Rig> OpenRig(const Scenario& scenario);

// One run of a scenario on a rig. It never rewinds: to start again, make another.
class Session {
 public:
  // Checks the wiring and makes the stages before it touches the run's folder.
  Session(Scenario scenario, std::unique_ptr<Rig> rig, SessionOptions options);
  ~Session();

  // Handles the rig's next sample. Returns false once the run is over, or has failed.
  bool Step();

  // Scores what has run so far and completes the folder. The record says how the run ended: before
  // Step has returned false, as interrupted.
  RunRecord Finish();

  const std::filesystem::path& folder() const;
  Time elapsed() const;  // On the rig's clock, since its first sample.
  std::optional<double> progress() const;

 private:
  class Run;
  std::unique_ptr<Run> run_;
};

}  // namespace skopos::runner
