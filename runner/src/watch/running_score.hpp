#pragma once

#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "folder/result_writer.hpp"
#include "folder/results.hpp"
#include "skopos/core/rig.hpp"
#include "skopos/runner/detail/run_record.hpp"
#include "skopos/runner/detail/scenario.hpp"
#include "watch/poses.hpp"
#include "watch/thinned.hpp"

namespace skopos::runner {

// Judges the expectations while a run goes on, with the usual scorers on a sample of its results.
class RunningScore {
 public:
  RunningScore(const Scenario& scenario, const Subjects& subjects)
      : scenario_(scenario), subjects_(subjects) {}

  // The subject is the value's own, or the one that an empty one stands for.
  void AddEstimate(const Value& value, const std::string& subject);
  void AddTruth(const Value& value);

  // A leg has a clock of its own, and the first is the one that is scored.
  void EndLeg() { is_closed_ = !estimates_.empty(); }

  // What cannot be measured yet is not judged.
  std::vector<Judgement> Judge(const Truth* truth, Metrics timing) const;

 private:
  using Tracks = std::map<std::pair<std::string_view, std::string>, Thinned<AnyPose>>;

  Results ResultsOf(const Tracks& tracks) const;

  const Scenario& scenario_;
  const Subjects& subjects_;
  Tracks estimates_;  // By type and subject.
  Tracks truth_;
  std::vector<EventRow> events_;
  std::map<std::string, Thinned<NumberRow>> numbers_;
  bool is_closed_ = false;
};

}  // namespace skopos::runner
