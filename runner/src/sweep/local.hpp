#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "sweep/sweep_folder.hpp"

namespace skopos::runner {

void Count(RunStatus status, SweepTally& tally);

// Makes these runs on this machine, `jobs` at a time or else as many as fill its cores, until they
// are done or the sweep is interrupted.
void RunLocally(const SweepFolder& folder, const SweepPlan& plan,
                const std::vector<std::int64_t>& runs, std::optional<int> jobs,
                const SweepHooks& hooks, SweepTally& tally);

}  // namespace skopos::runner
