#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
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

struct Snapshot;

struct VideoOptions {
  std::filesystem::path file;
  double speed = 1;  // Against real time.
  bool overwrite = false;
};

struct SessionOptions {
  std::optional<std::filesystem::path> out;  // By default the next free runs/SCENARIO-N.
  int threads = 0;                           // 0 for every core.
  bool profile = false;
  bool report = true;
  std::optional<VideoOptions> video;
  bool watch = false;  // Keeps what TakeSnapshot needs.

  // A stage that refuses its setup, and those after it, wait for Session::Set to mend that.
  bool waits_for_setup = false;

  std::string command;  // As the user typed it, for the record.
  std::function<void(const Stamped<Event>&)> on_event;
  std::function<void(std::string_view)> on_warning;
};

// What a person wants of the bases. It beats the stages' commands.
struct Steering {
  bool halted = false;                  // Every base stands still.
  std::map<std::string, Drive> drives;  // For each base that the person has taken over.
};

// The simulator, the recording that the scenario names, or the real devices.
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
  // Step has returned false, as interrupted. A live rig is closed, so neither rig() nor
  // TakeSnapshot may follow.
  RunRecord Finish();

  // Changes pipeline.STAGE.OPTION or parts.PART.KEY, as `--set` would have. A stage that cannot
  // take up its new option is made anew, and all are for a change of a part. Throws InputError, and
  // then changes nothing, for a bad key or value.
  void Set(const std::string& key, const Setting& value);

  // The one function that another thread may call. On a live rig it acts at once, whatever the
  // stages are doing, and a drive lapses unless it is renewed within half a second.
  void Steer(const Steering& steering);

  // Needs SessionOptions::watch. It has no effect on the estimates. After Finish, it is of the end.
  Snapshot TakeSnapshot();

  const Scenario& scenario() const;  // With what has been Set.
  const Rig& rig() const;
  std::int64_t frames() const;  // That the stages have been given.
  const std::filesystem::path& folder() const;
  Time elapsed() const;  // On the rig's clock, since its first sample.
  std::optional<double> progress() const;

 private:
  class Run;
  std::unique_ptr<Run> run_;
};

}  // namespace skopos::runner
