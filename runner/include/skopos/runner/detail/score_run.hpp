#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "skopos/runner/detail/run_record.hpp"

namespace skopos::runner {

// The offsets between the estimates and an outside truth that are to be fitted, and taken out.
struct FitChoice {
  bool clock = false;
  bool frame = false;  // Between the frames that the two are given in.
  bool body = false;   // Between what each follows, such as a part and the markers on it.

  bool Any() const { return clock || frame || body; }
};

struct ScoreRequest {
  std::filesystem::path results;  // A folder with estimate/, a folder like that, or one TUM file.
  std::optional<std::string> subject;          // Of that file: "camera", "robot" or a part.
  std::optional<std::filesystem::path> truth;  // By default the results' own truth/.
  std::optional<std::string> scenario;         // By default their own scenario.yaml, if any.
  std::vector<std::string> sets;
  std::optional<std::filesystem::path> out;
  FitChoice fit;
  std::string command;  // As the user typed it, for the record.
};

struct ScoredRun {
  std::filesystem::path folder;
  RunRecord record;
  std::vector<std::string> notes;  // What was fitted, and what was set aside.
};

// Makes a run's folder of results, whoever wrote them. One that has estimate/ is completed in
// place, unless there is an `out`. Throws InputError, before anything is changed, for bad input.
ScoredRun ScoreRun(const ScoreRequest& request);

}  // namespace skopos::runner
