#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "skopos/runner/detail/scenario.hpp"
#include "skopos/runner/detail/summary.hpp"

namespace skopos::runner {

// The flags of `skopos sweep`, as they were typed.
struct SweepRequest {
  // Which runs there are.
  std::vector<std::string> scenarios;  // Or the folder of one sweep, to go on with it.
  std::vector<std::filesystem::path> replays;
  std::optional<std::string> seeds;
  std::vector<std::string> varied;  // Each KEY=V1,V2.
  ScenarioRequest common;           // What every run is given.

  // How each is made. A sweep remembers these.
  std::optional<int> threads;
  std::optional<double> timeout_s;
  std::optional<std::string> keep;
  std::optional<std::filesystem::path> record;
  bool profile = false;
  bool no_report = false;

  // Which are made now, and where.
  std::optional<std::filesystem::path> out;
  std::optional<int> jobs;
  std::optional<std::string> shard;
  bool retry = false;
  bool restart = false;
  bool slurm = false;
  bool detach = false;
  std::optional<int> tasks;
  std::vector<std::string> sbatch_flags;
};

// How far a sweep, or a shard of it, has come.
struct SweepTally {
  std::int64_t total = 0;
  std::int64_t ok = 0;
  std::int64_t missed = 0;  // Ran to their end, and missed an expectation.
  std::int64_t failed = 0;  // Ended with an error, crashed or ran out of time.

  std::int64_t done() const { return ok + missed + failed; }
  std::string InWords() const;
};

struct SweepHooks {
  // Does what the program does with these arguments, and returns the exit status. It is called in
  // a forked process, so the caller must have started no threads.
  std::function<int(const std::vector<std::string>&)> run_command;
  std::function<int()> interruption;  // The signal that asks the sweep to stop, or 0.
  std::function<void(const SweepTally&)> on_progress;
  std::function<void(const std::string&)> say;
};

struct SweepOutcome {
  std::filesystem::path folder;
  SweepTally tally;
  bool is_gathered = false;  // Whether results.csv was written, and what follows was filled in.
  Table summary;
  std::vector<std::string> findings;  // Where expectations begin to fail, and what went wrong.
};

// Checks every setting, makes the runs that the folder still lacks, and gathers the results. Throws
// InputError before any run starts if something is wrong with the request or the folder.
SweepOutcome RunSweep(const SweepRequest& request, const SweepHooks& hooks);

}  // namespace skopos::runner
