#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "skopos/core/options.hpp"
#include "skopos/runner/detail/sweep.hpp"

namespace skopos::runner {

// Something that a sweep varies.
struct Factor {
  std::string key;
  std::vector<std::string> values;  // For a key of the scenario, YAML as it was typed.

  void Declare(OptionSet& options);
};

// Which runs a sweep consists of. A *setting* is one choice of a value for every factor. The runs
// go through all settings with the first seed, then with the next, so that any stretch of them is
// a fair sample, and further seeds leave the earlier runs their numbers.
struct SweepDesign {
  std::vector<Factor> factors;  // "scenario", "replay", and then the varied keys.
  std::vector<std::string> sets;
  std::vector<std::string> plugins;
  std::optional<double> duration_s;
  std::optional<double> realtime;

  std::int64_t SettingCount() const;
  std::vector<std::string> Keys() const;
  std::vector<std::string> Values(std::int64_t setting) const;  // As people read them.
  ScenarioRequest Request(std::int64_t setting, std::optional<std::int64_t> seed) const;

  void Declare(OptionSet& options);
};

// How each run is made. No score depends on it.
struct RunManner {
  enum class Keep { kScores, kFailed, kAll };

  int threads = 1;
  std::optional<double> timeout_s;
  Keep keep = Keep::kScores;
  std::optional<std::string> record;  // A file's name.
  bool profile = false;
  bool report = true;

  void Adopt(const SweepRequest& request);  // Takes what the request states.
  void Declare(OptionSet& options);
};

// The content of sweep.yaml.
struct SweepPlan {
  static constexpr int kVersion = 1;

  int version = kVersion;
  std::string working_folder;  // Paths count from here.
  SweepDesign design;
  std::vector<std::int64_t> seeds;
  RunManner manner;

  // Hashes of the program and of each resolved setting, so that unlike runs are never mixed.
  std::string program_hash;
  std::string setting_hashes;

  // Preflight adds the hashes, and the seed if the request leaves that to the scenario.
  static SweepPlan From(const SweepRequest& request);

  std::int64_t RunCount() const { return design.SettingCount() * std::ssize(seeds); }
  std::int64_t SettingOf(std::int64_t run) const { return run % design.SettingCount(); }
  std::int64_t SeedOf(std::int64_t run) const { return seeds[run / design.SettingCount()]; }

  // The arguments of the `skopos run` that repeats a run, and the same as a shell would take them.
  std::vector<std::string> Arguments(std::int64_t run) const;
  std::string Command(std::int64_t run) const;

  void Declare(OptionSet& options);

 private:
  std::string seed_ranges_;
};

}  // namespace skopos::runner
