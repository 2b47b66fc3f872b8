#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <deque>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>

#include "play/current_run.hpp"

namespace skopos::viewer {

// Runs the session on a thread of its own, at the pace that the user wants. No function but Close
// waits for that thread, so a slow stage never holds the window up.
class Player {
 public:
  explicit Player(const Request& request);
  Player(const Player&) = delete;
  Player& operator=(const Player&) = delete;
  ~Player();

  std::shared_ptr<const Status> status() const;

  void Open(const std::string& scenario);
  void Restart(std::optional<std::int64_t> seed = std::nullopt);

  // Plays up to that time, from the start if it is past. A recording of a camera instead starts
  // afresh there, unless `is_exact`.
  void Seek(double time_s, bool is_exact);

  void SetPaused(bool is_paused);
  void StepOnce();  // Pauses, and goes on by a frame or, with no camera, a sample.
  void SetSpeed(double speed);
  bool is_paused() const { return is_paused_; }
  double speed() const { return speed_; }

  // As Session::Set. Until the run has taken it up, Asked gives the value.
  void Set(const std::string& key, const Setting& value);
  std::optional<Setting> Asked(const std::string& key) const;

  void Save(const std::filesystem::path& file);
  void Steer(const runner::Steering& steering) { run_.Steer(steering); }

  // Whether the scenario that the request named could not start. Close then throws the cause.
  bool has_failed() const { return has_failed_; }

  // Completes the run's folder.
  Result Close();

 private:
  using Clock = std::chrono::steady_clock;

  // How far to go regardless of pause and pace.
  struct Goal {
    double time_s = 0;
    std::optional<std::int64_t> frames;  // Having this many is as good.
    Clock::time_point given_up_at;       // If devices are silent.
  };

  void Order(std::function<void()> order);
  void Work(const std::string& first_scenario);
  bool Wait(std::function<void()>& order);
  void Attempt(const std::function<void()>& work);
  void Start(const std::function<void()>& start);
  void AimAtNextStep();
  void Advance();
  void TakeUp(const std::string& key);
  void Tell(std::string text, bool is_error);
  void Publish();

  CurrentRun run_;
  std::atomic<bool> is_paused_;
  std::atomic<double> speed_;
  std::atomic<bool> has_failed_{false};

  // The thread's own.
  std::exception_ptr failure_;
  std::optional<Goal> goal_;
  Clock::time_point due_;
  Clock::time_point published_at_;
  std::int64_t published_frames_ = 0;
  bool is_published_ = false;
  bool is_closing_ = false;

  mutable std::mutex mutex_;
  std::condition_variable wake_;
  std::deque<std::function<void()>> orders_;
  std::map<std::string, Setting> asked_;
  std::shared_ptr<const Status> status_;

  std::thread thread_;
};

}  // namespace skopos::viewer
