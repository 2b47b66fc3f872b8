#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "skopos/core/options.hpp"
#include "skopos/core/part.hpp"
#include "skopos/runner/detail/run_record.hpp"
#include "skopos/runner/detail/snapshot.hpp"

namespace skopos::viewer {

struct StageSheet {
  std::string name;
  std::string help;
  std::vector<OptionInfo> options;  // With their defaults.
  Setting values;
  Setting first_values;  // Before anything was changed in the window.
};

// What is being run.
struct RunSheet {
  enum class Source { kSimulation, kRecording, kDevices };

  std::string name;
  std::string description;
  std::int64_t seed = 0;
  Source source = Source::kSimulation;
  std::vector<StageSheet> stages;
  std::vector<Part> parts;
  std::vector<std::string> bases;  // Those that can be driven.
  bool has_changes = false;
};

// Words for the user about the last thing that they asked for.
struct Notice {
  std::string text;
  bool is_error = false;
  int number = 0;
};

// All that the window knows of the run. It never changes once the window has it.
struct Status {
  enum class Phase { kNoRun, kStarting, kUnderWay, kSeeking, kOver };

  Phase phase = Phase::kNoRun;
  int scenario_number = 0;  // Counts the scenarios that were opened,
  int run_number = 0;       // and this each start.
  std::shared_ptr<const RunSheet> sheet = std::make_shared<const RunSheet>();
  std::shared_ptr<const runner::Snapshot> snapshot = std::make_shared<const runner::Snapshot>();
  double start_s = 0;  // Where on the timeline this run began.
  std::optional<double> length_s;
  std::optional<runner::RunRecord> record;
  std::filesystem::path folder;
  Notice notice;

  double time_s() const { return start_s + ToSeconds(snapshot->elapsed); }
  bool is_live() const { return sheet->source == RunSheet::Source::kDevices; }
};

}  // namespace skopos::viewer
