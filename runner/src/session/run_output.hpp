#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "folder/result_writer.hpp"
#include "skopos/core/rig.hpp"
#include "skopos/runner/detail/scenario.hpp"

namespace skopos::runner {

// Writes what the stages publish, and the truth, to a run's folder as they come.
//
// Where several stages provide one kind of estimate, each gets a folder under stages/. The last of
// them also fills estimate/, and the events of the others stay out of it.
class RunOutput {
 public:
  RunOutput(const std::filesystem::path& folder, const std::vector<StageUse>& stages,
            const Subjects& subjects);

  // Returns whether the value went to estimate/.
  bool AddEstimate(const Value& value);

  // Adds what is true when a frame or sample is taken, once for each time. Returns it.
  std::vector<Value> AddTruth(const Truth& truth, Time time);

  void StartLeg(const std::string& name);

  void Close(const Truth* truth);

 private:
  struct Route {
    std::optional<ResultWriter> own;
    std::vector<std::string> beaten_types;  // Those that a later stage provides too.
  };

  ResultWriter estimate_;
  ResultWriter truth_;
  std::map<std::string, Route> routes_;
  std::optional<Time> truth_time_;
};

}  // namespace skopos::runner
