#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>

#include "play/status.hpp"
#include "skopos/viewer/detail/viewer.hpp"

namespace skopos::viewer {

// The session that the window shows, and what outlasts it when it is started again: the changes,
// the seed and the steering. Only the functions that say so may be called from another thread.
class CurrentRun {
 public:
  explicit CurrentRun(const Request& request)
      : request_(request.scenario), options_(request.session), open_rig_(request.open_rig) {}

  // Each throws if the new run cannot start. One that cannot even be loaded leaves the old alone.
  void Open(const std::string& scenario);
  void Restart(std::optional<std::int64_t> seed, double start_s = 0);

  void Step();
  void Finish();

  // Each throws InputError and then changes nothing.
  void Set(const std::string& key, const Setting& value);
  void Save(const std::filesystem::path& file) const;

  // From any thread.
  void Steer(const runner::Steering& steering);
  void HoldIfLive(bool holds);

  // Brings the status up to date with the session.
  void Refresh();

  Status& status() { return status_; }
  bool is_under_way() const { return session_ != nullptr; }
  bool has_camera() const { return has_camera_; }
  double time_s() const { return status_.start_s + ToSeconds(session_->elapsed()); }
  std::int64_t frames() const { return session_ ? session_->frames() : 0; }

 private:
  using Changes = std::vector<std::pair<std::string, Setting>>;

  static runner::ScenarioRequest With(runner::ScenarioRequest request, const Changes& changes);
  void Start(runner::Scenario scenario, double start_s);
  void Abandon();
  void Adopt(std::unique_ptr<runner::Session> session);
  void PassOnSteering();
  void Describe(const runner::Scenario& scenario, RunSheet sheet);

  runner::ScenarioRequest request_;
  runner::SessionOptions options_;
  decltype(Request::open_rig) open_rig_;
  Changes changes_;
  std::map<std::string, Setting> first_values_;
  std::optional<std::filesystem::path> spare_folder_;  // Of a run that was given up.
  bool knows_length_ = false;
  bool has_camera_ = false;
  Status status_;

  std::mutex steering_mutex_;  // Also guards the replacing of the session.
  runner::Steering steering_;
  bool is_held_ = false;
  bool is_live_ = false;
  std::unique_ptr<runner::Session> session_;
};

}  // namespace skopos::viewer
