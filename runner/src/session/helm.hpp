#pragma once

#include <atomic>
#include <chrono>
#include <map>
#include <mutex>
#include <string>

#include "skopos/core/rig.hpp"
#include "skopos/runner/detail/session.hpp"

namespace skopos::runner {

// Decides whose commands reach the rig: the stages', or a person's.
class Helm {
 public:
  explicit Helm(Rig& rig);
  Helm(const Helm&) = delete;
  Helm& operator=(const Helm&) = delete;

  // A stage's command. For a base that a person has, it is kept until the base is handed back.
  void Send(const Command& command);

  // From any thread. A live rig obeys at once, and any other at the next Update.
  void Steer(const Steering& steering);

  // Call it between samples.
  void Update();

  // Stops every base for good.
  void Close();

  // Whether a person has stopped the bases or taken one over.
  bool is_taken() const { return is_taken_; }
  bool was_steered() const { return was_steered_; }

 private:
  bool IsTaken(const std::string& base) const;
  void Apply();

  Rig& rig_;
  const bool is_live_;
  std::atomic<bool> was_steered_{false};
  std::atomic<bool> is_taken_{false};
  std::mutex mutex_;
  std::map<std::string, Drive> wanted_by_stages_;  // One for each base.
  std::map<std::string, Drive> imposed_;           // What the rig was told for a person.
  Steering steering_;
  std::chrono::steady_clock::time_point steered_at_;
  bool is_due_ = false;
  bool is_closed_ = false;
};

}  // namespace skopos::runner
