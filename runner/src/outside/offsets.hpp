#pragma once

#include <filesystem>
#include <map>
#include <string>

#include "folder/results.hpp"
#include "skopos/core/knowledge.hpp"
#include "skopos/runner/detail/score_run.hpp"

namespace skopos::runner {

// What brings an outside truth onto the estimates' clock and into their frames. There is one clock;
// one frame for the parts, one for the camera and one for the robots; and a body offset a path.
class Offsets {
 public:
  Offsets() = default;

  // Throws InputError if the two have too little in common.
  Offsets(const Results& estimate, const Results& truth, const Knowledge& knowledge,
          const FitChoice& choice);

  Time clock() const { return clock_; }  // The truth's time less the estimates'.

  // Rewrites a truth folder.
  void Apply(const std::filesystem::path& truth_folder) const;

  // Each fitted value as text, by a name such as "fit.clock_s".
  std::map<std::string, std::string> Describe() const;

 private:
  FitChoice choice_;
  Time clock_{};
  std::map<std::string, Pose> ours_from_truth_;   // By kind of path.
  std::map<std::string, Pose> marker_from_body_;  // By file.
};

}  // namespace skopos::runner
