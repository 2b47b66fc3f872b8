#pragma once

#include <chrono>
#include <deque>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>

#include "session/pipeline.hpp"
#include "skopos/core/symmetry.hpp"
#include "skopos/runner/detail/snapshot.hpp"
#include "watch/charts.hpp"
#include "watch/running_score.hpp"
#include "watch/scenery.hpp"

namespace skopos::runner {

// Follows a run, in bounded memory, so as to say at any time how it stands. It only reads.
class Watcher {
 public:
  Watcher(const Scenario& scenario, const Devices& devices, const Truth* truth);
  Watcher(const Watcher&) = delete;
  Watcher& operator=(const Watcher&) = delete;

  // A step: its frame or sample, then each value that was published, then its end.
  void BeginStep(const Value& input, Time elapsed);
  void Add(const Value& value, bool counts);
  void EndStep(const Value& input, const Pipeline& pipeline);

  // From any thread.
  void AddWarning(std::string_view message);

  // Scoring is put off so that it takes a small share of the time.
  bool IsJudgementDue() const { return std::chrono::steady_clock::now() >= next_judgement_; }
  void Judge(Metrics timing);

  Snapshot Take(Time elapsed);

 private:
  std::string SubjectOf(const Value& value) const;
  void ChartError(const Value& value, const std::string& subject, bool counts,
                  const Pose& true_pose);
  void ChartTime(const Pipeline& pipeline);
  void Log(LogEntry entry);

  const Scenario& scenario_;
  const Knowledge& knowledge_;
  const Devices& devices_;
  const Truth* truth_;
  const Subjects subjects_;
  std::vector<Symmetry> symmetries_;  // One for each part.
  std::vector<Rgb> part_colours_;
  Scenery scenery_;
  Charts charts_;
  RunningScore score_;
  std::vector<Judgement> judgements_;
  std::chrono::steady_clock::time_point next_judgement_;
  std::optional<Screen> screen_;
  Time now_{};
  std::vector<Value> truth_now_;
  std::vector<Time> time_charted_;  // For each stage, of all that it has spent.
  double charted_at_s_ = 0;
  std::mutex log_mutex_;
  double elapsed_s_ = 0;  // Written under the mutex.
  std::deque<LogEntry> log_;
};

}  // namespace skopos::runner
