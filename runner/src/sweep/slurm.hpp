#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "sweep/sweep_folder.hpp"

namespace skopos::runner {

// Throws InputError unless Slurm's commands are there.
void RequireSlurm();

// The most tasks that a job array may have, from what `scontrol show config` prints.
std::int64_t ArrayLimit(std::string_view configuration);

// Has a job array make these runs, as shards of the sweep in `folder`, and waits for it unless the
// request says to detach. If the sweep's earlier job is still there, it waits for that first. An
// interruption cancels the job, unless it is the loss of the terminal.
void RunOnSlurm(const SweepFolder& folder, const SweepPlan& plan, std::vector<std::int64_t> runs,
                const SweepRequest& request, const SweepHooks& hooks, SweepTally& tally);

}  // namespace skopos::runner
